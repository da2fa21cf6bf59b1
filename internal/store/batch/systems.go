package batch

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/apache/arrow/go/v15/arrow"

	"github.com/polyomega/polyomega/internal/format/cell"
	"github.com/polyomega/polyomega/internal/format/param"
	"github.com/polyomega/polyomega/internal/store/tables"
)

type systemColumns struct {
	id, job, name, params, input, variables, status, message *column
	cones, monomials, wide, seconds, engine                  *column
	stageSeconds                                             [tables.Stages]*column
	answers                                                  []*column // all others
}

func newSystemColumns(t *table) *systemColumns {
	c := &systemColumns{answers: slices.Clone(t.columns)}
	take := func(name string) *column {
		found := t.column(name)
		c.answers = slices.DeleteFunc(c.answers, func(other *column) bool { return other == found })
		return found
	}
	c.id, c.job, c.name, c.params = take("system_id"), take("job"), take("name"), take("params")
	c.input, c.variables, c.status, c.message = take("input"), take("variables"), take("status"), take("message")
	c.cones, c.monomials, c.wide, c.seconds = take("cone_count"), take("monomial_count"), take("wide"), take("seconds")
	c.engine = take(tables.EngineColumn)
	for stage := range tables.Stages {
		c.stageSeconds[stage] = take("seconds_" + stage.String())
	}
	return c
}

// AddSystem adds a row to the systems table. Cells for which the table has no column are left out.
func (b *Builder) AddSystem(s *tables.System) {
	if b.systems == nil {
		b.systems = newSystemColumns(b.table(tables.Systems))
	}
	c := b.systems
	c.id.addInt64(s.ID)
	c.job.addText(validText(s.Job))
	c.name.addText(validText(s.Name))
	if c.params != nil {
		c.params.addParams(s.Params)
	}
	addOptional(c.input, validText(s.Input), s.Input != "", (*column).addText)
	addOptional(c.variables, s.Variables, s.Input != "", (*column).addInt)
	c.status.addText(string(s.Status))
	addOptional(c.message, validText(s.Message), s.Status != tables.OK, (*column).addText)
	addOptional(c.cones, s.ConeCount.Value, s.ConeCount.Valid, (*column).addInt64)
	addOptional(c.monomials, s.MonomialCount.Value, s.MonomialCount.Valid, (*column).addInt64)
	c.wide.addBool(s.Wide)
	c.seconds.addFloat64(s.Seconds)
	for stage, seconds := range s.StageSeconds {
		c.stageSeconds[stage].addFloat64(seconds)
	}
	if c.engine != nil {
		addOptional(c.engine, s.Engine, s.Engine != "", (*column).addText)
	}
	for _, answer := range c.answers {
		value := s.Cells.Find(answer.name)
		addOptional(answer, value, value != nil, (*column).addCell)
	}
}

func (c *column) addCell(value *cell.Cell) {
	switch value.Depth {
	case 0:
		c.addLeaves(value, 0, 1)
		return
	case 1:
		c.children[0].addLeaves(value, 0, value.Len())
	default:
		inner, from := c.children[0], 0
		for _, to := range value.Lists() {
			inner.children[0].addLeaves(value, from, to)
			inner.endList()
			from = to
		}
	}
	c.endList()
}

func (c *column) addLeaves(value *cell.Cell, from, to int) {
	for i := from; i < to; i++ {
		if value.Leaf == cell.Text {
			if text := value.At(i); !utf8.Valid(text) {
				c.addText(validText(string(text)))
				continue
			}
		}
		if c.id == arrow.STRING {
			c.text = append(c.text, value.At(i)...)
			c.endAt(len(c.text))
			continue
		}
		switch word, fits := value.Word(i); {
		case !fits:
			panic(value.Overflow()) // which whoever made the row had to ask
		case c.id == arrow.BOOL:
			c.addBool(word != 0)
		case c.id == arrow.INT32:
			c.addInt(int(word))
		default:
			c.addInt64(word)
		}
	}
}

// validText replaces bytes that are not UTF-8, one of which would make DuckDB refuse the whole file.
func validText(s string) string {
	if utf8.ValidString(s) { // several times faster
		return s
	}
	return strings.ToValidUTF8(s, "\uFFFD")
}

func (c *column) addParams(values []param.Value) {
	for i, field := range c.children {
		if i < len(values) {
			field.addParam(values[i])
		} else {
			field.addNulls(1)
		}
	}
	c.length++
}

func (c *column) addParam(v param.Value) {
	switch v.Kind {
	case param.Absent:
		c.addNulls(1)
	case param.Integer:
		c.addInt64(v.Integer)
	case param.List:
		addList(c, v.List, (*column).addInt64)
	case param.Text:
		c.addText(validText(v.Text))
	}
}
