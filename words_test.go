package polyomega

import (
	"os"
	"regexp"
	"slices"
	"testing"
)

// exact.Int's Int64 says whether the number fits. Code that relies on a bound instead calls Word or Int,
// which panic when that is passed.
func TestNoConversionToAWordGoesUnchecked(t *testing.T) {
	unchecked := regexp.MustCompile(`.*, _ :?= .*\.Int64\(\).*`)
	paths := goList(t, "-f", `{{range .GoFiles}}{{$.Dir}}/{{.}}{{"\n"}}{{end}}`, "./...")
	for _, path := range slices.DeleteFunc(paths, func(path string) bool { return path == "" }) {
		source, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		for _, line := range unchecked.FindAll(source, -1) {
			t.Errorf("%s: %s", path, line)
		}
	}
}
