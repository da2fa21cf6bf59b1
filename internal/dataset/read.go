package dataset

import (
	"fmt"
	"iter"
	"os"

	"github.com/parquet-go/parquet-go"
)

// ReadSystems streams the rows of a systems file. Like the other readers it ends with an error
// that names the file if that is damaged, and its rows may be kept.
func ReadSystems(path string) iter.Seq2[System, error] {
	return scan(path, func(s *scanner) func() System {
		id, job, name, params := s.column("system_id"), s.column("job"), s.column("name"), s.params()
		input, variables := s.column("input"), s.column("variables")
		status, message := s.column("status"), s.column("message")
		cones, monomials, wide := s.column("cone_count"), s.column("monomial_count"), s.column("wide")
		finite, count := s.column("finite"), s.column("count")
		series, quasipolynomial := s.series(), s.quasipolynomial()
		seconds := s.column("seconds")
		var stageSeconds [Stages]*cursor
		for stage := range Stages {
			stageSeconds[stage] = s.column("seconds_" + stage.String())
		}
		return func() System {
			row := System{
				ID: id.int64(), Job: job.text(), Name: name.text(), Params: convert(params, (*cursor).param),
				Input: input.text(), Variables: variables.int(),
				Status: Status(status.text()), Message: message.text(),
				ConeCount: orNull(cones, (*cursor).int64), MonomialCount: orNull(monomials, (*cursor).int64),
				Wide:   wide.boolean(),
				Finite: orNull(finite, (*cursor).boolean), Count: orNull(count, (*cursor).integer),
				Series: series(), Quasipolynomial: quasipolynomial(),
				Seconds: seconds.row[0].Double(),
			}
			for stage, column := range stageSeconds {
				row.StageSeconds[stage] = column.row[0].Double()
			}
			return row
		}
	})
}

func (s *scanner) series() func() *Series {
	shift, numerator, denominator := s.column("series_shift"), s.column("series_numerator"), s.column("series_denominator")
	text, terms, poleOrder := s.column("series"), s.column("series_terms"), s.column("pole_order")
	return func() *Series {
		if shift.null() {
			return nil
		}
		return &Series{
			Shift: shift.int64(), Numerator: numerator.vector(), Denominator: convert(denominator.entries(), parquet.Value.Int64),
			Text: text.text(), Terms: terms.vector(), PoleOrder: poleOrder.int(),
		}
	}
}

func (s *scanner) quasipolynomial() func() *Quasipolynomial {
	coefficients, from := s.column("quasipolynomial"), s.column("quasipolynomial_from")
	return func() *Quasipolynomial {
		if coefficients.null() {
			return nil
		}
		return &Quasipolynomial{convert(coefficients.lists(), toRationals), from.int64()}
	}
}

// ReadCones streams the rows of a cones file.
func ReadCones(path string) iter.Seq2[Cone, error] {
	return scan(path, func(s *scanner) func() Cone {
		system, id, source := s.column("system_id"), s.column("cone_id"), s.column("source_cone")
		sign, open := s.column("sign"), s.column("open")
		generators, index := s.wide("generators"), s.wide("index")
		apex, denominator := s.wide("apex_numerator"), s.wide("apex_denominator")
		return func() Cone {
			row := Cone{SystemID: system.int64(), ConeID: id.int64()}
			row.Source, row.Sign, row.Index = source.int64(), sign.int(), index().integer()
			row.Generators = convert(generators().lists(), toVector)
			row.Open = convert(open.entries(), parquet.Value.Boolean)
			row.Apex, row.ApexDenominator = apex().vector(), denominator().integer()
			return row
		}
	})
}

// ReadMonomials streams the rows of a monomials file.
func ReadMonomials(path string) iter.Seq2[Monomial, error] {
	return scan(path, func(s *scanner) func() Monomial {
		system, cone := s.column("system_id"), s.column("cone_id")
		exponent, degree := s.wide("exponent"), s.wide("degree")
		return func() Monomial {
			return Monomial{system.int64(), cone.int64(), exponent().vector(), degree().integer()}
		}
	})
}

func orNull[T any](c *cursor, get func(*cursor) T) Optional[T] {
	if c.null() {
		return Optional[T]{}
	}
	return Some(get(c))
}

// scanner moves the cursors of one file in step.
type scanner struct {
	file    *parquet.File
	cursors []*cursor
}

func (s *scanner) add(column *parquet.Column, nullable int) *cursor {
	c := newCursor(column, nullable)
	s.cursors = append(s.cursors, c)
	return c
}

func (s *scanner) column(name string) *cursor {
	column := s.file.Root().Column(name)
	if column == nil {
		panic("no column " + name)
	}
	return s.add(column, 0)
}

// wide returns a function that picks the named column or its twin, whichever holds the value.
func (s *scanner) wide(name string) func() *cursor {
	narrow, twin := s.column(name), s.column(name+"_text")
	return func() *cursor { return narrow.or(twin) }
}

func (s *scanner) params() []*cursor {
	params := s.file.Root().Column("params")
	if params == nil {
		return nil
	}
	return convert(params.Columns(), func(field *parquet.Column) *cursor { return s.add(field, params.MaxDefinitionLevel()) })
}

// scan streams a file. bind picks the columns and returns the function that assembles a row.
func scan[Row any](path string, bind func(*scanner) func() Row) iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		var row Row
		file, err := os.Open(path)
		if err != nil {
			yield(row, err)
			return
		}
		defer file.Close()
		s := new(scanner)
		defer s.close()
		var assemble func() Row
		err = guarded(func() error {
			if err := s.open(file); err != nil {
				return err
			}
			assemble = bind(s)
			return nil
		})
		for i := int64(0); err == nil && i < s.file.NumRows(); i++ {
			err = guarded(func() error {
				if err := s.next(); err != nil {
					return err
				}
				row = assemble()
				return nil
			})
			if err == nil && !yield(row, nil) {
				return
			}
		}
		if err != nil {
			yield(*new(Row), fmt.Errorf("%s: %w", path, err))
		}
	}
}

func (s *scanner) open(file *os.File) error {
	info, err := file.Stat()
	if err != nil {
		return err
	}
	s.file, err = parquet.OpenFile(file, info.Size(), parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true))
	return err
}

func (s *scanner) next() error {
	for _, c := range s.cursors {
		if err := c.next(); err != nil {
			return err
		}
	}
	return nil
}

func (s *scanner) close() {
	for _, c := range s.cursors {
		c.pages.Close()
	}
}

// guarded turns a panic into an error, since the Parquet decoders panic on some damaged files.
func guarded(decode func() error) (err error) {
	defer func() {
		if r := recover(); r != nil {
			err = fmt.Errorf("damaged: %v", r)
		}
	}()
	return decode()
}
