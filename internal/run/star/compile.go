package star

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"go.starlark.net/resolve"
	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"github.com/polyomega/polyomega/internal/format/source"
)

// maxBytes keeps the depth of any syntax tree within what the compiler's stack can take.
const maxBytes = 4 << 20

func dialect() *syntax.FileOptions {
	return &syntax.FileOptions{Set: true, While: true, TopLevelControl: true, GlobalReassign: true, Recursion: true}
}

func (s *Script) compile() (*starlark.Program, error) {
	if len(s.file.Text) > maxBytes {
		return nil, fmt.Errorf("%s: a job file may hold up to %d MiB; give long lists of systems as JSON Lines", s.file.Name, maxBytes>>20)
	}
	var err error
	if s.tree, err = dialect().Parse(s.file.Name, s.file.Text, 0); err != nil {
		return nil, explain(s.file, err)
	}
	s.Doc = docstring(s.tree)
	if err := rewrite(s.file, s.tree); err != nil {
		return nil, err
	}
	program, err := starlark.FileProgram(s.tree, predeclared().Has)
	return program, explain(s.file, err)
}

// explain places an error of the parser or resolver, and words it for those who know Python.
func explain(file *source.File, err error) error {
	if list, ok := errors.AsType[resolve.ErrorList](err); ok {
		return file.Errorf(offset(file, list[0].Pos), "%s", list[0].Msg)
	}
	parse, ok := errors.AsType[syntax.Error](err)
	if !ok {
		return err
	}
	at := offset(file, parse.Pos)
	said := func(words ...string) bool {
		return slices.ContainsFunc(words, func(w string) bool { return strings.Contains(parse.Msg, w) })
	}
	switch {
	case said("does not associate"):
		parse.Msg = "comparisons do not chain in a job file: write a <= b <= c as two constraints, a <= b, b <= c"
	case said("got '**'"):
		parse.Msg = "a job file has no **: write pow(a, b)"
	case said("got for, want ','", "got for, want ')'"):
		parse.Msg = "a job file has no generators: put brackets around it, as in sum([x[i] for i in range(n)])"
	case said("got import", "got from"):
		parse.Msg = "a job file imports nothing: sum, pow, gcd and product are built in"
	case said("got '='") && strings.Contains(file.Text[:at], "="):
		parse.Msg += " (an equation is written with ==)"
	}
	return file.Errorf(at, "%s", parse.Msg)
}
