package jsonsys

import (
	"bufio"
	"errors"
	"io"
	"iter"
	"strings"
	"unicode/utf8"

	"github.com/polyomega/polyomega/internal/format/source"
	"github.com/polyomega/polyomega/internal/work"
)

// Recognize reports whether decoded text starts as a file of systems does.
func Recognize(head string) bool {
	for head = strings.TrimSpace(head); head != "" && isAside(head[0]); head = strings.TrimSpace(head) {
		_, head, _ = strings.Cut(head, "\n")
	}
	head = strings.Join(strings.Fields(head[:min(len(head), 4096)]), "")
	object := strings.TrimPrefix(head, "[")
	return head == "[]" || strings.HasPrefix(object, `{"`) || strings.HasPrefix(object, "{}") || strings.HasPrefix(object, "{'")
}

// isAside reports whether a line between records that starts with b is a comment, or a fence of Markdown.
func isAside(b byte) bool { return b == '#' || b == '/' || b == '`' }

// Records yields the systems of a file, holding one at a time. The file is a run of objects, on a
// line each or not, or one list of objects. An error ends the sequence. The Control may be nil.
func Records(c *work.Control, name string, r io.Reader) iter.Seq2[Record, error] {
	return func(yield func(Record, error) bool) {
		s := splitter{name: name, input: bufio.NewReader(source.NewReader(r))}
		for {
			file, err := s.next()
			if errors.Is(err, io.EOF) {
				return
			}
			var record Record
			if err == nil {
				file.Control = c
				record, err = Parse(file)
			}
			if !yield(record, err) || err != nil {
				return
			}
		}
	}
}

// splitter cuts a stream into the texts of its records. It only follows brackets and strings, and
// leaves every fault inside a record to Parse.
type splitter struct {
	name         string
	input        *bufio.Reader
	line, column int  // before the next byte
	started      bool // something other than blanks was read
	inList       bool // the list around the records is open
	aside        bool // the rest of the line is skipped
	text         []byte
}

func (s *splitter) advance(b byte) {
	if b == '\n' {
		s.line, s.column = s.line+1, 0
	} else if utf8.RuneStart(b) {
		s.column++
	}
}

func (s *splitter) here() *source.File {
	return &source.File{Name: s.name, LinesBefore: s.line, ColumnsBefore: s.column}
}

// next returns the next record, or io.EOF.
func (s *splitter) next() (*source.File, error) {
	for {
		b, err := s.input.ReadByte()
		switch {
		case errors.Is(err, io.EOF) && s.inList:
			return nil, s.here().Errorf(0, `the list of systems is not closed by "]"; is the file cut short?`)
		case err != nil:
			return nil, source.PathError(s.name, err)
		case s.aside || s.column == 0 && isAside(b):
			if next, _ := s.input.Peek(1); !s.aside && b != '#' && string(next) != string(b) {
				return s.record(b)
			}
			s.aside = b != '\n'
		case b == ' ' || b == '\t' || b == '\n' || b == ',':
		case b == '[' && !s.started:
			s.started, s.inList = true, true
		case b == ']' && s.inList:
			s.inList = false
		default:
			s.started = true
			return s.record(b)
		}
		s.advance(b)
	}
}

// record reads from b to the bracket that closes it. A record that is plainly broken ends with its
// line, so that one cut line is reported as such and does not swallow the file.
func (s *splitter) record(b byte) (*source.File, error) {
	file := s.here()
	s.text = s.text[:0]
	isObject := b == '{'
	var depth int
	var quoted, escaped bool
	var last byte // that is not blank
	for {
		s.advance(b)
		s.text = append(s.text, b)
		ended := false
		switch {
		case b == '\n':
			next, _ := s.input.Peek(1)
			ended = quoted || !isObject || string(next) == "{" && last != ':' && (depth == 1 || last != ',' && last != '[')
		case escaped:
			escaped = false
		case quoted:
			escaped, quoted = b == '\\', b != '"'
		case b == '"':
			quoted = true
		case b == '{' || b == '[':
			depth++
		case b == '}' || b == ']':
			depth--
			ended = depth == 0 && isObject
		}
		if b > ' ' {
			last = b
		}
		if len(s.text) > source.MaxBytes {
			return nil, file.Errorf(0, "this system is over the limit of %d MiB", source.MaxBytes>>20)
		}
		var err error
		if !ended {
			b, err = s.input.ReadByte()
		}
		if ended || errors.Is(err, io.EOF) {
			file.Text = string(s.text)
			return file, nil
		}
		if err != nil {
			return nil, source.PathError(s.name, err)
		}
	}
}
