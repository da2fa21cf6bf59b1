package typed

import (
	"iter"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/polyomega/polyomega/internal/format/source"
	"github.com/polyomega/polyomega/internal/format/token"
	"github.com/polyomega/polyomega/internal/geometry/system"
	"github.com/polyomega/polyomega/internal/num/exact"
)

// This file knows index letters: where a name has one, what range it is given, and what the name becomes.

// splitIndices is token.Split, but takes xi and xij for x_i and x_ij.
func splitIndices(name string) (stem string, indices []string) {
	stem, indices = token.Split(name)
	if letters := []rune(stem); len(indices) == 0 && len(letters) > 1 && len(letters) <= 3 && strings.Trim(string(letters[1:]), "ijk") == "" {
		return string(letters[0]), []string{string(letters[1:])}
	}
	return stem, indices
}

func stemOf(name string) string {
	stem, _ := splitIndices(name)
	return stem
}

var word = regexp.MustCompile(`\pL{4,}|^m(in|ax)$`)

// indexLetters returns the letters in the indices of a name, unless they spell a word.
func indexLetters(name string) (letters []string) {
	if len(name) == 1 {
		return nil
	}
	_, indices := splitIndices(name)
	for _, index := range indices {
		for _, r := range index {
			if unicode.IsLetter(r) && !slices.Contains(letters, string(r)) && !word.MatchString(index) {
				letters = append(letters, string(r))
			}
		}
	}
	return letters
}

func (e *expander) addMember(name string) {
	key := token.Key(name)
	stem, indices := token.Split(name)
	if len(indices) == 0 || e.members[key] != "" || slices.ContainsFunc(indices, func(index string) bool { return !token.IsDigits(index) }) {
		return
	}
	e.members[key] = name
	e.stems[stem]++
	for _, index := range indices {
		n, _ := strconv.Atoi(index)
		e.largest = max(e.largest, min(n, maxWrittenOut))
	}
}

// substitute returns the name of t with values for its index letters. If one has none, that is t itself.
func (e *expander) substitute(t token.Token, known values) (name string, ok bool) {
	letters := indexLetters(t.Text)
	if letters == nil || strings.HasSuffix(t.Text, "_") || strings.Contains(token.Key(t.Text), "__") || slices.ContainsFunc(letters, func(letter string) bool { _, ok := known[letter]; return !ok }) {
		return t.Text, true
	}
	stem, indices := splitIndices(t.Text)
	var apart []string // the indices, with ij as two
	ok = true
	for i, index := range indices {
		if strings.ContainsAny(index, "+-*") || len([]rune(index)) == 1 || token.IsDigits(index) {
			value := e.indexValue(t, index, known)
			indices[i], ok = value.String(), ok && value.Sign() >= 0
			apart = append(apart, indices[i])
			continue
		}
		if index[0] >= '2' && index[0] <= '9' && !e.hasTable(stem) {
			e.Fail(t.At(), "the index of %s could be a product or two indices; write 2*i for the one, and 2,i for the other", t.Text)
		}
		indices[i] = ""
		for _, r := range index {
			value := e.indexValue(t, string(r), known).String()
			indices[i], apart, ok = indices[i]+value, append(apart, value), ok && len(value) == 1
		}
	}
	for _, spelled := range [][]string{indices, apart} {
		if member := e.members[stem+"_"+strings.Join(spelled, "_")]; member != "" {
			return member, ok
		}
	}
	if strings.Contains(t.Text, "][") {
		return stem + "[" + strings.Join(indices, "][") + "]", ok
	} else if strings.Contains(t.Text, "[") {
		return stem + "[" + strings.Join(indices, ",") + "]", ok
	} else if !strings.Contains(t.Text, "_") && len(indices) == 1 {
		return stem + indices[0], ok
	}
	return stem + "_" + strings.Join(indices, "_"), ok
}

// hasTable reports whether the text has a name such as x_1j or x_ij, which shows that x_2j has two indices.
func (e *expander) hasTable(stem string) bool {
	return slices.ContainsFunc(e.Tokens, func(t token.Token) bool {
		other, indices := splitIndices(t.Text)
		return t.Kind == token.Name && other == stem && len(indices) == 1 && tableIndex.MatchString(indices[0])
	})
}

var (
	tableIndex = regexp.MustCompile(`^(1\pL|\pL[\pL\d])$`)
	indexTerm  = regexp.MustCompile(`^([+-]?)(\d*)\*?(\pL?)`)
)

// indexValue evaluates an index such as 2i+1.
func (e *expander) indexValue(t token.Token, index string, known values) (sum exact.Int) {
	for first := true; index != ""; first = false {
		match := indexTerm.FindStringSubmatch(index)
		if match[2]+match[3] == "" || match[1] == "" && !first {
			e.Fail(t.At(), "an index of %s is not understood; it may be a sum such as 2*i + 1", t.Text)
		}
		term := exact.One
		if match[2] != "" {
			term = e.Number(t.At(), match[2]).Num()
		}
		if match[3] != "" {
			term = term.Mul(exact.New(int64(known[match[3]])))
		}
		if match[1] == "-" {
			term = term.Neg()
		}
		sum, index = sum.Add(term), index[len(match[0]):]
	}
	return sum
}

func numberAt(t token.Token, n int) token.Token { return t.As(token.Number, strconv.Itoa(n)) }

// isLetter reports whether t could be an index.
func isLetter(t token.Token) bool { return t.Kind == token.Name && len([]rune(t.Text)) == 1 }

// lettersOf returns the letters that ranges give values.
func (e *expander) lettersOf(ranges []piece, known values) (letters []string) {
	for _, r := range ranges {
		for i, t := range r.tokens {
			if _, bound := known[t.Text]; isLetter(t) && !bound && !slices.Contains(letters, t.Text) && !(r.tokens.Get(i-1).Is("in") && numberSets[token.Key(t.Text)] != "") {
				letters = append(letters, t.Text)
			}
		}
	}
	return letters
}

// lettersIn returns the index letters of the tokens that have no value yet.
func (e *expander) lettersIn(tokens token.List, known values) (letters []string) {
	for _, t := range tokens {
		for _, letter := range indexLetters(t.Text) {
			if _, bound := known[letter]; t.Kind == token.Name && !bound && !slices.Contains(letters, letter) {
				letters = append(letters, letter)
			}
		}
	}
	return letters
}

// rangeEnd returns the end of the run of pieces from i on that give letters their values, which is i if none does.
func (e *expander) rangeEnd(all []piece, i int, known values) (end int) {
	for end = i; end < len(all) && all[end].tokens != nil; end++ {
		p := all[end]
		letters := e.lettersOf(all[end:end+1], known)
		onlyLetters := !slices.ContainsFunc(p.tokens, func(t token.Token) bool {
			return t.Kind == token.Name && !isLetter(t) && t.Text != "range" && !isProperty(t)
		})
		areIndices := letters != nil && !slices.ContainsFunc(letters, func(letter string) bool { return !e.letters[letter] })
		switch marked := p.marker.Kind != token.End; {
		case !onlyLetters, end > i && all[end-1].separator.Get(0).Is(":", ";", "\n"):
			return end
		case marked && letters != nil && !isProperty(p.tokens[0]):
		case end > i && (areIndices || len(p.tokens) == 1 && p.tokens[0].Kind == token.Number):
		case end == i && areIndices && e.isRange(all, i, letters):
		default:
			return end
		}
	}
	return end
}

// isRange reports whether piece i, which has only index letters and no "for", cannot be meant as a constraint.
func (e *expander) isRange(all []piece, i int, letters []string) bool {
	for k := i; k < len(all) && k < i+len(letters)+3; k++ {
		if tokens := all[k].tokens; slices.ContainsFunc(tokens, func(t token.Token) bool { return t.Is("..") }) && len(all[i].tokens) > 1 && i > 0 && mentions(all[i-1].tokens, letters, false) ||
			k > i && len(tokens) == 1 && tokens[0].Kind == token.Number {
			return true
		}
	}
	return i > 0 && slices.ContainsFunc(all[i-1].tokens, func(t token.Token) bool {
		return mentions(token.List{t}, letters, false) && (token.HasOpenIndex(t.Text) || strings.Trim(strings.Join(letters, ""), "ijk") == "" && e.hasNumbered(stemOf(t.Text)))
	})
}

// hasNumbered reports whether the text has a name such as x_1 with this stem, or a sum that may make one.
func (e *expander) hasNumbered(stem string) bool {
	return slices.ContainsFunc(e.Tokens, func(t token.Token) bool {
		return t.Is("∑") || t.Kind == token.Name && strings.ContainsFunc(t.Text, unicode.IsNumber) && stemOf(t.Text) == stem
	})
}

// unbracketRanges turns "x_i <= 3 (i = 1, 2, 3)" into "x_i <= 3 for i = 1, 2, 3".
func (e *expander) unbracketRanges(tokens token.List, known values) (out token.List) {
	for i := 0; i < len(tokens); i++ {
		t, before, end := tokens[i], tokens.Get(i-1), closerOf(tokens, i)
		if t.Is("(") && end < len(tokens) && end > i+1 && (endsOperand(before) || before.Is(",")) && endsClause(tokens.Get(end+1)) {
			inside := tokens[i+1 : end]
			if !inside[0].Is("for", "∀") && slices.ContainsFunc(inside, statesSomething) && slices.ContainsFunc(inside, func(t token.Token) bool { return e.letters[t.Text] }) &&
				(endsOperand(before) || mentions(tokens[max(i-20, 0):i], e.lettersOf([]piece{{tokens: inside}}, known), false)) {
				inside = append(token.List{t.As(token.Symbol, "∀")}, inside...)
			}
			if all := pieces(inside); inside[0].Is("for", "∀") && len(all) > 0 && e.rangeEnd(all, 0, known) == len(all) {
				out, i = append(out, inside...), end
				continue
			}
		}
		end = min(end, len(tokens)-1)
		out, i = append(out, tokens[i:end+1]...), end
	}
	return out
}

// rangeTokens returns ranges as constraints on their letters: "i = 1, 2" becomes "i in {1, 2}", and "for all i" nothing.
func rangeTokens(ranges []piece) (out token.List) {
	isNumber := func(i int) bool {
		return i < len(ranges) && len(ranges[i].tokens) == 1 && ranges[i].tokens[0].Kind == token.Number
	}
	stated := 0
	for i := 0; i < len(ranges); i++ {
		tokens := ranges[i].tokens
		if tokens == nil {
			continue
		}
		comma := tokens[0].As(token.Symbol, ",")
		if equals := slices.IndexFunc(tokens, func(t token.Token) bool { return t.Is("=", "in") }); equals > 0 && isNumber(i+1) {
			values := slices.Clone(tokens[equals+1:])
			for ; isNumber(i + 1); i++ {
				values = append(values, comma, ranges[i+1].tokens[0])
			}
			tokens = slices.Concat(tokens[:equals], token.List{comma.As(token.Symbol, "in")}, braced(comma, values))
		}
		if out = append(append(out, tokens...), comma); slices.ContainsFunc(tokens, func(t token.Token) bool { return !isLetter(t) && !t.Is(",", "and") }) {
			stated = len(out)
		}
	}
	return out[:stated]
}

// enumerate returns the values of the letters that meet the limits. Those are open if they leave a letter
// without a least or a greatest value, so that the variables of the text must decide.
func (e *expander) enumerate(at int, limits token.List, letters []string) (all iter.Seq[[]int], open bool) {
	s := e.rangeSystem(limits, letters)
	tops := greatestValues(s)
	candidates := 1
	for i, top := range tops {
		if top < 0 {
			tops[i] = e.largest + 2
		}
		open = open || top < 0 || !hasLowerBound(s, i)
		if candidates *= tops[i] + 1; candidates > maxWrittenOut {
			e.refuseLength(at)
		}
	}
	return func(yield func([]int) bool) {
		tuple, x := make([]int, len(tops)), make(exact.Vector, len(tops))
		for k := range candidates {
			for i := len(tops) - 1; i >= 0; i-- {
				tuple[i], k = k%(tops[i]+1), k/(tops[i]+1)
				x[i] = exact.New(int64(tuple[i]))
			}
			if e.Poll(); s.Contains(x) && !yield(tuple) {
				return
			}
		}
	}, open
}

func (e *expander) rangeSystem(limits token.List, letters []string) *system.System {
	s := &system.System{Variables: len(letters), Names: letters}
	p := parserOf(&token.Stream{Cursor: &source.Cursor{File: e.File}, Tokens: limits})
	p.adopt(s)
	p.expandDots(true)
	p.matchBrackets()
	p.problem.Constraints = p.statements("")
	p.finish(s)
	for _, v := range p.variables {
		if v.negativeAt > 0 {
			p.Fail(v.negativeAt-1, "an index cannot be negative")
		}
	}
	return s
}

// setOf returns the values of variable i if a part of f is "i in {1, 2}".
func setOf(f *system.Formula, i int) (values exact.Vector) {
	if f == nil || f.Kind != system.And && f.Kind != system.Or {
		return nil
	}
	for _, part := range f.Parts {
		if f.Kind == system.And {
			values = append(values, setOf(part, i)...)
		} else if terms := part.Term.Summands; part.Kind == system.Zero && len(terms) == 1 && terms[0].Call == nil && terms[0].Variable == i {
			values = append(values, part.Term.Constant.Abs())
		} else {
			return nil
		}
	}
	return values
}

func hasLowerBound(s *system.System, i int) bool {
	return setOf(s.Where, i) != nil || slices.ContainsFunc(s.Equations, func(r system.Row) bool { return !r.A[i].IsZero() }) ||
		slices.ContainsFunc(s.Inequalities, func(r system.Row) bool { return r.A[i].Sign() > 0 })
}

// greatestValues returns an upper bound on each variable, which is not negative, or -1 if it finds none.
func greatestValues(s *system.System) []int {
	tops := slices.Repeat([]int{-1}, s.Variables)
	lower := func(i int, top exact.Int) {
		if n := exact.Min(exact.Max(top, exact.Int{}), exact.New(maxWrittenOut)).Int(); tops[i] < 0 || n < tops[i] {
			tops[i] = n
		}
	}
	rows := slices.Concat(s.Inequalities, s.Equations)
	for _, r := range s.Equations {
		opposite := system.Row{A: r.A.Clone(), B: r.B.Neg()}
		opposite.A.Negate()
		rows = append(rows, opposite)
	}
	for i := range tops {
		if values := setOf(s.Where, i); values != nil {
			lower(i, slices.MaxFunc(values, exact.Int.Cmp))
		}
	}
	for range tops {
		for _, r := range rows {
			room, known := r.B.Neg(), true
			for i, a := range r.A {
				if a.Sign() > 0 {
					room, known = room.Add(a.Mul(exact.New(int64(tops[i])))), known && tops[i] >= 0
				}
			}
			for i, a := range r.A {
				if known && a.Sign() < 0 {
					lower(i, room.FloorDiv(a.Neg()))
				}
			}
		}
	}
	return tops
}
