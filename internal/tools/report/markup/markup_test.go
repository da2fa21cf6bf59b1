package markup

import (
	"errors"
	"testing"
)

func TestOnlyMarkupPassesUnescaped(t *testing.T) {
	type name string
	got := Format(`%s|%s|%s|%s|%s|%d|%.1f`, `<a b="'">&`, name("<"), errors.New(">"), "\x00\xff\r", HTML("<b>"), 7, 0.25)
	if want := HTML("&lt;a b=&#34;&#39;&#34;&gt;&amp;|&lt;|&gt;|\uFFFD\uFFFD\uFFFD|<b>|7|0.2"); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
