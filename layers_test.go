package polyomega

import (
	"os/exec"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/polyomega/polyomega"

// layers lists the folders from the lowest layer up. Whatever is in none of them is on top.
var layers = [][]string{
	{"internal/work"},
	{"internal/num"},
	{"internal/geometry"},
	{"internal/sum"},
	{"internal/format"},
	{"internal/question", "schema"},
	{"internal/store"},
	{"internal/run", "jobs/builtin"},
	{"internal/tools"},
}

func layerOf(path string) int {
	return slices.IndexFunc(layers, func(folders []string) bool {
		return slices.ContainsFunc(folders, func(folder string) bool { return strings.HasPrefix(path+"/", module+"/"+folder+"/") })
	})
}

func goList(t *testing.T, args ...string) []string {
	t.Helper()
	out, err := exec.Command("go", append([]string{"list"}, args...)...).Output()
	if err != nil {
		t.Fatal(err)
	}
	return strings.Split(strings.TrimSpace(string(out)), "\n")
}

func TestImportsPointDown(t *testing.T) {
	for _, line := range goList(t, "-f", `{{.ImportPath}} {{join .Imports " "}}`, "./...") {
		paths := strings.Fields(line)
		own := layerOf(paths[0])
		if own < 0 && strings.HasPrefix(paths[0], module+"/internal/") {
			t.Errorf("%s is in no layer", paths[0])
		}
		for _, imported := range paths[1:] {
			if other := layerOf(imported); own >= 0 && strings.HasPrefix(imported, module) && (other < 0 || other > own) {
				t.Errorf("%s imports %s, which is in a layer above its own", paths[0], imported)
			}
		}
	}
}

func TestTheAPINeedsNoDatasetLibrary(t *testing.T) {
	for _, path := range goList(t, "-deps", ".") {
		if strings.Contains(path, "arrow") || strings.Contains(path, "parquet") || strings.Contains(path, "starlark") {
			t.Errorf("package polyomega depends on %s", path)
		}
	}
}
