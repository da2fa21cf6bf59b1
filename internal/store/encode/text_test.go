package encode

import (
	"bytes"
	"encoding/binary"
	"strings"
	"testing"

	"github.com/parquet-go/parquet-go"

	"github.com/polyomega/polyomega/internal/question/series"
	"github.com/polyomega/polyomega/internal/store/batch"
	"github.com/polyomega/polyomega/internal/store/tables"
)

func TestLongTextStaysOutOfTheFooterAndInsideThePageIndex(t *testing.T) {
	schemas := tables.NewSchemas(nil, nil)
	var out bytes.Buffer
	e, builder := New(&out, tables.Systems, schemas[tables.Systems], "v1.2.3"), batch.NewBuilder(schemas)
	long := strings.Repeat("7", 1<<20)
	row := tables.System{Name: "λ" + long, Input: long, Status: tables.OK}
	series.Text.Set(&row.Cells, long)
	builder.AddSystem(&row)
	must(t, e.Encode(builder.Batch().Records[tables.Systems]))
	must(t, e.Close())
	if footer := binary.LittleEndian.Uint32(out.Bytes()[out.Len()-8:]); footer > 1<<13 {
		t.Errorf("the footer has %d bytes", footer)
	}
	file, err := parquet.OpenFile(bytes.NewReader(out.Bytes()), int64(out.Len()))
	must(t, err)
	if version, _ := file.Lookup("polyomega.version"); version != "v1.2.3" {
		t.Errorf("the version is %q", version)
	}
	for name, value := range map[string]string{"name": row.Name, "series": long, "status": "ok"} {
		leaf, _ := file.Schema().Lookup(name)
		index, err := file.RowGroups()[0].ColumnChunks()[leaf.ColumnIndex].ColumnIndex()
		must(t, err)
		if low, high := index.MinValue(0).String(), index.MaxValue(0).String(); value < low || value > high || len(high) > 16 || leaf.Node.Type().String() != "STRING" {
			t.Errorf("%s, a %v, has a page from %.20q to %.20q", name, leaf.Node.Type(), low, high)
		}
	}
}
