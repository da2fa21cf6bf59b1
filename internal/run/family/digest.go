package family

import (
	"crypto/sha256"
	"encoding/hex"
	"hash"
	"strconv"

	"github.com/polyomega/polyomega/internal/format/jsonsys"
)

// digester digests what entries say, so that neither layout nor encoding matters.
type digester struct {
	hash.Hash
	text []byte
}

func newDigester() *digester { return &digester{Hash: sha256.New()} }

func (d *digester) add(e *entry) {
	d.text = strconv.AppendQuote(append(d.text[:0], e.script...), e.Name)
	for _, p := range e.Params {
		d.text = strconv.AppendQuote(d.text, p.Name)
		d.text = strconv.AppendQuote(append(d.text, byte(p.Value.Kind)), p.Value.String())
	}
	if e.System != nil {
		d.text = jsonsys.Append(d.text, e.System)
	}
	d.Write(append(d.text, '\n'))
}

func (d *digester) sum() string { return hex.EncodeToString(d.Sum(nil)) }
