package polyomega_test

import (
	"context"
	"fmt"
	"log"

	"github.com/polyomega/polyomega"
)

func ExampleSystem_Basis() {
	s, _ := polyomega.Parse("x + y = 2z + 1")
	basis, _ := s.Basis(context.Background())
	fmt.Println(basis.Minimal, "plus sums of", basis.Hilbert)
	// Output: [[0 1 0] [1 0 0]] plus sums of [[0 2 1] [1 1 1] [2 0 1]]
}

func ExampleSystem_Volume() {
	s, err := polyomega.Parse("4x + 6y <= 1")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(s.Volume(context.Background()))
	// Output: 1/24 <nil>
}

func ExampleSystem_Optimum() {
	s, _ := polyomega.Parse("maximize 3x + 5y, 5x + 7y <= 101")
	best, _ := s.Optimum(context.Background())
	fmt.Println(best.Value, "at", best.At)
	// Output: 71 at [2 13]
}
