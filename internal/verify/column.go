package verify

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/parquet-go/parquet-go"

	"github.com/polyomega/polyomega/internal/exact"
)

// column walks down the integers, or lists of integers, of one row group. It takes whole pages as
// slices of words, which is several times faster than the general reader's value at a time.
type column struct {
	name           string
	pages          parquet.Pages
	page           parquet.Page
	optional, list bool
	present        byte // the definition level of a value

	// What is left of the page. Decimal strings are parsed into decimals; all else is in words.
	levels                   int
	definitions, repetitions []byte
	dense                    bool // whether every level has a value
	words                    []int64
	decimals                 exact.Vector

	row cell // valid until the next call of next
}

// cell is the value of a column in one row.
type cell struct {
	null     bool
	words    []int64
	decimals exact.Vector
}

func openColumn(file *parquet.File, group int, name string) (*column, error) {
	leaf := file.Root().Column(name)
	if leaf == nil {
		return nil, fmt.Errorf("no column %s", name)
	}
	c := &column{name: name, optional: leaf.Optional()}
	for len(leaf.Columns()) > 0 {
		leaf = leaf.Columns()[0]
	}
	c.list, c.present = leaf.MaxRepetitionLevel() > 0, byte(leaf.MaxDefinitionLevel())
	c.pages = file.RowGroups()[group].ColumnChunks()[leaf.Index()].Pages()
	return c, nil
}

// next moves to the next row.
func (c *column) next() error {
	if c.levels == 0 {
		if err := c.load(); err != nil {
			return fmt.Errorf("column %s: %w", c.name, err)
		}
	}
	c.row.null = c.optional && c.definitions[0] == 0
	c.row.words, c.row.decimals = c.take()
	// A list may go on in the next page.
	for c.list && c.levels == 0 {
		c.row.words = slices.Clone(c.row.words)
		if err := c.load(); errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return fmt.Errorf("column %s: %w", c.name, err)
		}
		if c.repetitions[0] != 0 {
			words, decimals := c.take()
			c.row.words, c.row.decimals = append(c.row.words, words...), slices.Concat(c.row.decimals, decimals)
		}
	}
	return nil
}

// take returns the values up to the start of the next row or the end of the page.
func (c *column) take() (words []int64, decimals exact.Vector) {
	levels := 1
	if c.list {
		for levels < len(c.repetitions) && c.repetitions[levels] != 0 {
			levels++
		}
		c.repetitions = c.repetitions[levels:]
	}
	values := levels
	if c.present > 0 {
		for i := 0; !c.dense && i < levels; i++ {
			if c.definitions[i] != c.present {
				values--
			}
		}
		c.definitions = c.definitions[levels:]
	}
	c.levels -= levels
	if c.decimals != nil {
		decimals, c.decimals = c.decimals[:values], c.decimals[values:]
	} else {
		words, c.words = c.words[:values], c.words[values:]
	}
	return words, decimals
}

// load moves to the next page that is not empty.
func (c *column) load() (err error) {
	defer recoverDamage(&err)
	for c.levels == 0 {
		parquet.Release(c.page)
		if c.page, err = c.pages.ReadPage(); err != nil {
			return err
		}
		c.levels = int(c.page.NumValues())
	}
	c.definitions, c.repetitions = c.page.DefinitionLevels(), c.page.RepetitionLevels()
	values := c.levels - int(c.page.NumNulls())
	c.dense, c.words, c.decimals = values == c.levels, nil, nil
	if values > 0 {
		err = c.decode(c.page)
	}
	if err == nil && (len(c.words)+len(c.decimals) != values ||
		c.present > 0 && len(c.definitions) != c.levels || c.list && len(c.repetitions) != c.levels) {
		err = errors.New("a page has not as many values as it says")
	}
	return err
}

func (c *column) decode(page parquet.Page) error {
	data := page.Data()
	if dictionary := page.Dictionary(); dictionary != nil {
		if err := c.decode(dictionary.Page()); err != nil {
			return err
		}
		c.words, c.decimals = lookUp(c.words, data.Int32()), lookUp(c.decimals, data.Int32())
		return nil
	}
	if page.Type().Kind() != parquet.ByteArray {
		c.words = data.Int64()
		return nil
	}
	text, offsets := data.ByteArray()
	for i := 1; i < len(offsets); i++ {
		digits := string(text[offsets[i-1]:offsets[i]])
		x, ok := exact.Parse(digits)
		if !ok {
			return fmt.Errorf("%q is not an integer", digits)
		}
		c.decimals = append(c.decimals, x)
	}
	return nil
}

func lookUp[T any](dictionary []T, keys []int32) []T {
	if dictionary == nil {
		return nil
	}
	values := make([]T, len(keys))
	for i, key := range keys {
		values[i] = dictionary[key]
	}
	return values
}

func (c *column) close() {
	parquet.Release(c.page)
	c.pages.Close()
}

// recoverDamage, when deferred, turns a panic into an error: the decoders panic on some damaged files.
func recoverDamage(err *error) {
	if r := recover(); r != nil {
		*err = fmt.Errorf("damaged: %v", r)
	}
}
