package dataset

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestIDsKeepEveryID(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for range 200 {
		var set IDSet
		var want []int64
		for range random.IntN(40) {
			id := random.Int64N(30) * []int64{1, 3, 1 << 40}[random.IntN(3)]
			if isNew := set.Add(id); isNew == slices.Contains(want, id) || !set.Has(id) {
				t.Fatalf("the set is wrong about %d after %v", id, want)
			} else if isNew {
				want = append(want, id)
			}
		}
		ids := newIDs(want)
		if got := slices.Collect(ids.All()); !slices.Equal(got, want) || ids.Len() != int64(len(want)) {
			t.Fatalf("%v came back as %v", want, got)
		}
		if len(want) > 0 && (ids.below(slices.Max(want)) || !ids.below(slices.Max(want)+1)) {
			t.Fatalf("wrong bound for %v", ids)
		}
	}
}

func TestShardsAgainstTheirIDs(t *testing.T) {
	var shards []Shard
	for count := range int64(7) {
		for index := range count {
			shards = append(shards, Shard{index, count})
		}
	}
	for _, s := range shards {
		for _, other := range shards {
			size, common := int64(0), false
			for id := range int64(40) {
				if s.Size(id) != size {
					t.Fatalf("%v has %d ids below %d, not %d", s, size, id, s.Size(id))
				}
				if s.Has(id) {
					size, common = size+1, common || other.Has(id)
				}
			}
			if s.overlaps(other) != common {
				t.Errorf("wrong about whether %v overlaps %v", s, other)
			}
		}
	}
}

func TestOnlyOurNamesBelongToParts(t *testing.T) {
	name := partName(Shard{2, 3}, 0xab, 7)
	for _, suffix := range []string{".parquet", "-12.parquet", "-0.parquet.tmp", ".json", ".json.tmp"} {
		if part, shard, ok := partOf(name + suffix); !ok || part != name || shard != (Shard{2, 3}) {
			t.Errorf("%s%s is not recognised", name, suffix)
		}
	}
	for _, file := range []string{"part-0.parquet", "part-00000-ab12cd34-1.parquet", name + ".parquet.bak", name + "-copy.parquet", "part-0of0-000000ab-1.json", name + "-1.parquet/../x"} {
		if _, _, ok := partOf(file); ok {
			t.Errorf("%s is taken for ours", file)
		}
	}
}
