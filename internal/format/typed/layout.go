package typed

import "github.com/polyomega/polyomega/internal/format/token"

// tidy removes what belongs to the page and not to the problem.
func (p *parser) tidy() {
	for i, t := range p.Tokens {
		if t.Is("&") {
			p.Tokens[i] = t.As(token.Symbol, "and")
		}
	}
}
