package dataset

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/apache/arrow/go/v15/arrow"

	"github.com/polyomega/polyomega/internal/format/param"
	"github.com/polyomega/polyomega/internal/question"
	"github.com/polyomega/polyomega/internal/question/registry"
	"github.com/polyomega/polyomega/internal/store/tables"
	"github.com/polyomega/polyomega/schema"
)

const (
	manifestFile = "manifest.json"
	viewsFile    = "views.sql"
	formatName   = "polyomega"
)

// Manifest says what a dataset holds once it is complete.
type Manifest struct {
	Format        string  `json:"format"`
	FormatVersion int     `json:"format_version"`
	Job           Job     `json:"job"`
	Options       Options `json:"options"`
	// Engines says that the systems have the column engine. A dataset that was begun without it grows without it.
	Engines bool `json:"engines,omitempty"`
}

// Job describes a job and its sweep.
type Job struct {
	Name      string          `json:"name"`
	Points    int64           `json:"points"` // the ids are 0 to Points-1, skipped points included
	Params    []Param         `json:"params,omitempty"`
	Arguments []string        `json:"arguments,omitempty"` // the sweep, for people
	Identity  json.RawMessage `json:"identity"`            // by which the job knows itself again
}

// Param is a field of the column params.
type Param struct {
	Name string `json:"name"`
	Type string `json:"type"` // BIGINT, BIGINT[] or VARCHAR
}

// NewParam returns the field that stores a parameter.
func NewParam(column param.Column) Param {
	switch column.Kind {
	case param.Integer:
		return Param{column.Name, "BIGINT"}
	case param.List:
		return Param{column.Name, "BIGINT[]"}
	}
	return Param{column.Name, "VARCHAR"}
}

// Options holds the options that decide the rows.
type Options struct {
	Emit     []string `json:"emit"`
	Method   string   `json:"method"`
	MaxIndex int64    `json:"max_index"`
	Terms    int      `json:"terms"`
	List     int      `json:"list,omitempty"` // 0 unless solutions are emitted
}

// Emits reports whether the named output, such as "cones" or "count", was asked for.
func (o Options) Emits(output string) bool { return slices.Contains(o.Emit, output) }

// Questions returns those that are emitted.
func (o Options) Questions() []*question.Question { return registry.Select(o.Emit) }

// difference names an option that differs from the earlier ones, or returns nil.
func (o Options) difference(earlier Options) error {
	changed := func(flag string, from, to any) error { return fmt.Errorf("%s changed from %v to %v", flag, from, to) }
	switch {
	case !slices.Equal(o.Emit, earlier.Emit):
		return changed("--emit", strings.Join(earlier.Emit, ","), strings.Join(o.Emit, ","))
	case o.Method != earlier.Method:
		return changed("--method", earlier.Method, o.Method)
	case o.MaxIndex != earlier.MaxIndex:
		return changed("--max-index", earlier.MaxIndex, o.MaxIndex)
	case o.Terms != earlier.Terms:
		return changed("--terms", earlier.Terms, o.Terms)
	case o.List != earlier.List:
		return changed("--list", earlier.List, o.List)
	}
	return nil
}

var errForeignManifest = errors.New("not the manifest of a polyomega dataset")

// ReadManifest returns the manifest of the dataset in dir. If there is none, the error is
// fs.ErrNotExist.
func ReadManifest(dir string) (*Manifest, error) {
	path := filepath.Join(dir, manifestFile)
	m := new(Manifest)
	if err := readJSON(path, m); err != nil {
		return nil, err
	}
	if m.Format != formatName {
		return nil, fmt.Errorf("%s: %w", path, errForeignManifest)
	}
	if m.FormatVersion != schema.Version {
		return nil, fmt.Errorf("%s: format version %d, but this program knows version %d", path, m.FormatVersion, schema.Version)
	}
	return m, nil
}

func readJSON[T any](path string, into *T) error {
	data, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	if err := json.Unmarshal(data, into); err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}

// Schemas returns the tables that the dataset has.
func (m *Manifest) Schemas() tables.Schemas {
	fields := make([]arrow.Field, len(m.Job.Params))
	for i, p := range m.Job.Params {
		fields[i] = arrow.Field{Name: p.Name, Type: arrowType(p.Type), Nullable: true}
	}
	schemas := tables.NewSchemas(fields, m.Options.Questions())
	if m.Engines {
		schemas.AddEngine()
	}
	return schemas
}

// views returns the text of views.sql.
func (m *Manifest) views() string {
	sql := schema.Views()
	if m.Schemas()[tables.Points] != nil {
		sql += "\nCREATE OR REPLACE VIEW points AS FROM 'points/*.parquet';\n"
	}
	for _, q := range m.Options.Questions() {
		if q.Views != "" {
			sql += "\n" + strings.TrimSpace(q.Views) + "\n"
		}
	}
	return sql
}

func arrowType(sql string) arrow.DataType {
	if element, ok := strings.CutSuffix(sql, "[]"); ok {
		return arrow.ListOfNonNullable(arrowType(element))
	}
	if sql == "BIGINT" {
		return arrow.PrimitiveTypes.Int64
	}
	return arrow.BinaryTypes.String
}
