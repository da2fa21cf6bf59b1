package checkpoint

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

var name, otherName = strings.Repeat("a", 40), strings.Repeat("b", 40)

func TestNoChangedFileIsUsed(t *testing.T) {
	f := Folder(filepath.Join(t.TempDir(), "0"))
	if err := f.Save(name, []byte("state")); err != nil {
		t.Fatal(err)
	}
	if data, err := f.Load(name); string(data) != "state" {
		t.Fatalf("got %q, %v", data, err)
	}
	whole, _ := os.ReadFile(f.path(name))
	expectRefusal := func(name string, file []byte) {
		os.WriteFile(f.path(name), file, 0o666)
		if data, err := f.Load(name); data != nil || err == nil {
			t.Errorf("%x gives %q, %v", file, data, err)
		}
	}
	expectRefusal(otherName, whole)
	for i := range whole {
		expectRefusal(name, whole[:i])
		whole[i] ^= 4
		expectRefusal(name, whole)
		whole[i] ^= 4
	}
}

func TestOnlyOurStaleFilesAreRemoved(t *testing.T) {
	cache := Cache(t.TempDir())
	fresh, stale, mixed := cache.Folder("fresh"), cache.Folder("stale"), cache.Folder("mixed")
	for _, f := range []Folder{fresh, stale, mixed} {
		if err := f.Save(name, nil); err != nil {
			t.Fatal(err)
		}
	}
	os.WriteFile(mixed.path("notes.txt"), nil, 0o666)
	for _, f := range []Folder{stale, mixed} {
		os.Chtimes(string(f), time.Time{}, time.Now().Add(-2*staleAfter))
	}
	cache.RemoveStale()
	if _, err := os.Stat(string(stale)); err == nil || !fresh.HasStates() || len(mixed.names()) != 1 {
		t.Errorf("left %q, %q and %q", fresh.names(), stale.names(), mixed.names())
	}
}
