package checkpoint

import (
	"crypto/sha256"
	"fmt"
	"io"
	"math"
	"os"
	"sync"
)

// buildDigest tells apart any two programs that might cut a computation up differently. A state names
// the work that is left by its place in a tree, and estimates of cost decide the tree's shape. So it takes in
// the whole executable, and a sample of the functions whose last bit depends on the processor.
var buildDigest = sync.OnceValues(func() ([]byte, error) {
	program, err := openProgram()
	if err != nil {
		return nil, err
	}
	defer program.Close()
	sum := sha256.New()
	if _, err := io.Copy(sum, program); err != nil {
		return nil, err
	}
	for i := range 1000 {
		x := float64(i+1) / 29
		fmt.Fprintf(sum, "%b %b %b ", math.Exp(x), math.Log(x), math.Pow(x, 0.37))
	}
	return sum.Sum(nil), nil
})

func openProgram() (*os.File, error) {
	// On Linux this is the running program even after another has been installed in its place.
	if program, err := os.Open("/proc/self/exe"); err == nil {
		return program, nil
	}
	path, err := os.Executable()
	if err != nil {
		return nil, err
	}
	return os.Open(path)
}
