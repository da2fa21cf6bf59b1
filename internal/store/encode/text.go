package encode

import "github.com/parquet-go/parquet-go"

// parquet-go copies the least and the greatest value of each column chunk into the footer, whole. One
// long series then makes a footer that Arrow refuses. So columns of text go without these bounds.

func skipTextBounds(layout *parquet.Schema) (options []parquet.WriterOption) {
	for _, path := range layout.Columns() {
		if leaf, _ := layout.Lookup(path...); leaf.Node.Type().Kind() == parquet.ByteArray {
			options = append(options, parquet.SkipPageBounds(path...))
		}
	}
	return options
}

// text is the type of such a column. Without bounds, parquet-go's page index would say that every page
// runs from "" to "", and readers that trust it would skip rows that match. This one says all of Unicode.
type text struct{ parquet.Type }

func (t text) NewColumnIndexer(sizeLimit int) parquet.ColumnIndexer {
	return textIndexer{t.Type.NewColumnIndexer(sizeLimit)}
}

type textIndexer struct{ parquet.ColumnIndexer }

var lastText = parquet.ValueOf("\U0010FFFF\U0010FFFF")

func (i textIndexer) IndexPage(values, nulls int64, low, high parquet.Value) {
	if values > nulls {
		high = lastText
	}
	i.ColumnIndexer.IndexPage(values, nulls, low, high)
}
