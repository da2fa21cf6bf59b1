package source

import (
	"io"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func TestEverySavedFormDecodesAlike(t *testing.T) {
	want := strings.Repeat("x + y <= 3 # Cornuéjols\n\n\tx >= 1\n", 300)
	for name, e := range map[string]encoding.Encoding{
		"UTF-8":         unicode.UTF8,
		"UTF-8 marked":  unicode.UTF8BOM,
		"UTF-16LE":      unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
		"UTF-16BE":      unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		"UTF-16LE bare": unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		"UTF-16BE bare": unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		"UTF-32BE":      utf32.UTF32(utf32.BigEndian, utf32.UseBOM),
		"UTF-32LE":      utf32.UTF32(utf32.LittleEndian, utf32.UseBOM),
		"Latin-1":       charmap.ISO8859_1,
	} {
		for _, lineEnd := range []string{"\n", "\r\n", "\r"} {
			saved, err := e.NewEncoder().String(strings.NewReplacer("\n", lineEnd, " ", "\u00a0").Replace(want) + "\x1a")
			if err != nil {
				t.Fatal(err)
			}
			for _, r := range []io.Reader{strings.NewReader(saved), iotest.OneByteReader(strings.NewReader(saved))} {
				if file, err := ReadFrom("f", r); err != nil || file.Text != want {
					t.Errorf("%s with %q: decoded differently (%v)", name, lineEnd, err)
				}
			}
		}
	}
}

func TestBinaryFileIsRefused(t *testing.T) {
	if _, err := ReadFrom("f", strings.NewReader("PAR1\x00\x00\x15")); err == nil || !strings.Contains(err.Error(), "not a text file") {
		t.Errorf("got %v", err)
	}
}

func TestErrorShowsLineAndCaret(t *testing.T) {
	file := &File{Name: "f.txt", Text: "a\n\tλ + ?\n\n"}
	for offset, want := range map[int]string{
		strings.Index(file.Text, "?"): "f.txt:2:6: bad\n     λ + ?\n         ^",
		len(file.Text):                "f.txt:2:7: bad\n     λ + ?\n          ^",
	} {
		if got := file.Errorf(offset, "bad").Error(); got != want {
			t.Errorf("got\n%s\nwant\n%s", got, want)
		}
	}
	long := &File{Text: strings.Repeat("x", 9999)}
	if got := long.Errorf(5000, "bad").Error(); len(got) > 300 {
		t.Errorf("a long line is shown in %d bytes", len(got))
	}
}

func TestNumber(t *testing.T) {
	for text, want := range map[string]string{
		"+010": "10", "-.1e1": "-1", "2.50": "5/2", "6/-4": "-3/2", "−3": "-3", "1e20": "100000000000000000000", "5.": "5",
		"1/0": "", "": "", ".": "", ".-5": "", "1e": "", "0x10": "", "1_000": "", "1e10001": "", "1e99999999999999999999": "", "1/2/3": "",
	} {
		if got, err := Number(text); (err != nil) != (want == "") || err == nil && got.String() != want {
			t.Errorf("Number(%q) = %v, %v; want %q", text, got, err, want)
		}
	}
}

func FuzzDecode(f *testing.F) {
	f.Add("\xff\xfex\x00\r\x00", 1)
	f.Add("caf\xe9\r\n\u00a0", 4)
	f.Fuzz(func(t *testing.T, saved string, offset int) {
		file := FromString("f", saved)
		if !utf8.ValidString(file.Text) || strings.ContainsAny(file.Text, "\r\u00a0\ufeff") {
			t.Errorf("decoded to %q", file.Text)
		}
		if !strings.HasSuffix(file.Errorf(offset, "bad").Error(), "^") {
			t.Error("no caret")
		}
	})
}
