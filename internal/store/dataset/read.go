package dataset

import "iter"

// ReadSystems streams the rows of a systems file. Like the other readers it ends with an error
// that names the file if that is damaged, and its rows may be kept.
func ReadSystems(path string) iter.Seq2[System, error] {
	return readRows(path, func(s *scanner) func() System {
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
				Seconds: seconds.float(),
			}
			for stage, column := range stageSeconds {
				row.StageSeconds[stage] = column.float()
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
			Shift: shift.int64(), Numerator: numerator.vector(), Denominator: denominator.int64s(),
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
		return &Quasipolynomial{convert(coefficients.lists(), coefficients.rationalsAt), from.int64()}
	}
}

// ReadCones streams the rows of a cones file.
func ReadCones(path string) iter.Seq2[Cone, error] {
	return readRows(path, func(s *scanner) func() Cone {
		system, id, source := s.column("system_id"), s.column("cone_id"), s.column("source_cone")
		sign, open := s.column("sign"), s.column("open")
		generators, index := s.twins("generators"), s.twins("index")
		apex, denominator := s.twins("apex_numerator"), s.twins("apex_denominator")
		return func() Cone {
			row := Cone{SystemID: system.int64(), ConeID: id.int64()}
			row.Source, row.Sign, row.Index = source.int64(), sign.int(), index.holder().integer()
			row.Generators = convert(generators.holder().lists(), generators.holder().vectorAt)
			row.Open = open.booleans()
			row.Apex, row.ApexDenominator = apex.holder().vector(), denominator.holder().integer()
			return row
		}
	})
}

// ReadMonomials streams the rows of a monomials file.
func ReadMonomials(path string) iter.Seq2[Monomial, error] {
	return readRows(path, func(s *scanner) func() Monomial {
		system, cone := s.column("system_id"), s.column("cone_id")
		exponent, degree := s.twins("exponent"), s.twins("degree")
		return func() Monomial {
			return Monomial{system.int64(), cone.int64(), exponent.holder().vector(), degree.holder().integer()}
		}
	})
}

func orNull[T any](c *cursor, get func(*cursor) T) Optional[T] {
	if c.null() {
		return Optional[T]{}
	}
	return Some(get(c))
}

// readRows streams a file. bind picks the columns and returns the function that assembles a row.
func readRows[Row any](path string, bind func(*scanner) func() Row) iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		err := scanFile(path, func(s *scanner) func() error {
			var row Row
			assemble := bind(s)
			return func() error {
				err := guarded(func() error { row = assemble(); return nil })
				if err == nil && !yield(row, nil) {
					return errEnough
				}
				return err
			}
		})
		if err != nil {
			yield(*new(Row), err)
		}
	}
}
