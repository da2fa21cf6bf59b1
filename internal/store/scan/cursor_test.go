package scan

import (
	"bytes"
	"fmt"
	"io"
	"slices"
	"testing"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/encoding"
)

// The definition levels of an optional list of required values.
const (
	listEmpty = 1
	listEntry = 2
)

type page struct {
	values                 []int64
	repetition, definition []byte
	nulls                  int
}

// cutPages serves a column in pages of a fixed number of levels, wherever its rows end. Other
// programs write such pages, though we do not.
type cutPages struct {
	parquet.Pages
	rest page
	size int
}

func (p *cutPages) ReadPage() (parquet.Page, error) {
	levels := min(p.size, len(p.rest.definition))
	if levels == 0 {
		return nil, io.EOF
	}
	cut := page{repetition: p.rest.repetition[:levels], definition: p.rest.definition[:levels]}
	values := bytes.Count(cut.definition, []byte{listEntry})
	cut.values, cut.nulls = p.rest.values[:values], levels-values
	p.rest = page{values: p.rest.values[values:], repetition: p.rest.repetition[levels:], definition: p.rest.definition[levels:]}
	return cutPage{parquet.Int64Type.NewPage(0, values, encoding.Int64Values(cut.values)), cut}, nil
}

type cutPage struct {
	parquet.Page
	cut page
}

func (p cutPage) NumValues() int64         { return int64(len(p.cut.definition)) }
func (p cutPage) NumNulls() int64          { return int64(p.cut.nulls) }
func (p cutPage) RepetitionLevels() []byte { return p.cut.repetition }
func (p cutPage) DefinitionLevels() []byte { return p.cut.definition }

func TestListsMaySpanPages(t *testing.T) {
	column := page{
		values:     []int64{1, 2, 3, 4, 5, 6, 7, 8},
		repetition: []byte{0, 1, 1, 0, 0, 0, 0, 1, 1, 1},
		definition: []byte{2, 2, 2, 0, 1, 2, 2, 2, 2, 2},
	}
	want := []string{"false [1 2 3]", "true []", "false []", "false [4]", "false [5 6 7 8]"}
	for size := 1; size <= len(column.definition); size++ {
		c := &cursor{kind: parquet.Int64, depth: 1, empty: listEmpty, present: listEntry, pages: &cutPages{rest: column, size: size}}
		var got []string
		for c.next() == nil {
			got = append(got, fmt.Sprint(c.null(), c.rowWords()))
		}
		if !slices.Equal(got, want) {
			t.Errorf("pages of %d levels give %q", size, got)
		}
	}
}
