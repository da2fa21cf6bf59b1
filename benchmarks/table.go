package benchmarks

import (
	"fmt"
	"math"
	"strings"
	"unicode/utf8"
)

// table is a header and its rows. It prints as Markdown whose columns line up on a terminal too.
type table [][]string

func (t table) String() string {
	escape := strings.NewReplacer("|", `\|`, "\n", " ")
	widths := make([]int, len(t[0]))
	for _, row := range t {
		for i, cell := range row {
			widths[i] = max(widths[i], utf8.RuneCountInString(escape.Replace(cell)))
		}
	}
	var text strings.Builder
	for n, row := range t {
		for i, cell := range row {
			fmt.Fprintf(&text, "| %-*s ", widths[i], escape.Replace(cell))
		}
		text.WriteString("|\n")
		if n == 0 {
			for _, width := range widths {
				text.WriteString("|" + strings.Repeat("-", width+2))
			}
			text.WriteString("|\n")
		}
	}
	return text.String()
}

// seconds prints a time with three significant digits, and no exponent.
func seconds(value float64) string { return significant(value, 4) }

func significant(value float64, mostDecimals int) string {
	decimals := 0
	if value > 0 {
		decimals = min(max(2-int(math.Floor(math.Log10(value))), 0), mostDecimals)
	}
	return fmt.Sprintf("%.*f", decimals, value)
}
