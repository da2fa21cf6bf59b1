package peers

import (
	"github.com/polyomega/polyomega/internal/format/barvinok"
	"github.com/polyomega/polyomega/internal/format/source"
	"github.com/polyomega/polyomega/internal/geometry/system"
)

// Format is a reader under the name by which --from asks for it.
type Format struct {
	Name string
	Read Reader
}

// Formats lists all formats.
var Formats = []Format{
	{"latte", readLattEConstraints},
	{"latte-vertices", readLattEVertices},
	{"cdd", readCDD},
	{"normaliz", readEitherNormaliz},
	{"4ti2", read4ti2},
	{"polylib", barvinok.ReadPolyLib},
	{"isl", barvinok.ReadISL},
}

func readEitherNormaliz(file *source.File) (*system.System, []string, error) {
	if isDigits(newParser(file).word()) {
		return readOldNormaliz(file)
	}
	return readNormaliz(file)
}
