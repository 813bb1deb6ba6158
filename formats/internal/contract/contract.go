// Package contract is the test that every reader of recordings passes.
package contract

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"ictus/analysis/eeg"
)

// Whole reads all of one channel in one segment.
func Whole(tb testing.TB, r eeg.Recording, segment, channel int) []float32 {
	tb.Helper()
	samples := make([]float32, r.Header().Samples(segment, channel))
	if err := r.Read([][]float32{samples}, []int{channel}, segment, 0); err != nil {
		tb.Fatal(err)
	}
	return samples
}

// Check tests that the header is well formed, that any window of any channels
// equals that slice of a whole read, also when read concurrently, and that
// windows out of range are refused.
func Check(t *testing.T, r eeg.Recording) {
	t.Helper()
	h := r.Header()
	checkHeader(t, h)
	for segment := range h.Segments {
		whole := make([][]float32, len(h.Channels))
		for c := range whole {
			whole[c] = Whole(t, r, segment, c)
		}
		var readers sync.WaitGroup
		for seed := range uint64(2) {
			readers.Go(func() { checkWindows(t, r, segment, whole, rand.New(rand.NewPCG(seed, 1))) })
		}
		readers.Wait()
	}
	one := [][]float32{{0}}
	for _, bad := range [][3]int64{
		{-1, 0, 0}, {int64(len(h.Channels)), 0, 0}, {0, -1, 0}, {0, int64(len(h.Segments)), 0}, {0, 0, -1}, {0, 0, h.Samples(0, 0)},
	} {
		if r.Read(one, []int{int(bad[0])}, int(bad[1]), bad[2]) == nil {
			t.Errorf("channel, segment and sample %v were accepted", bad)
		}
	}
	if r.Read(one, nil, 0, 0) == nil {
		t.Error("a buffer without a channel was accepted")
	}
}

func checkHeader(t *testing.T, h *eeg.Header) {
	t.Helper()
	for k, s := range h.Segments {
		if s.Duration() == 0 || k == 0 && s.From != 0 || k > 0 && s.From < h.Segments[k-1].To {
			t.Errorf("segments %v are not in order from 0", h.Segments)
		}
	}
	if !slices.IsSortedFunc(h.Annotations, func(a, b eeg.Annotation) int { return cmp.Compare(a.Onset, b.Onset) }) {
		t.Error("annotations are not sorted")
	}
	names := map[string]bool{"": true}
	for _, c := range h.Channels {
		if names[c.Name] || c.Type == "" || c.Rate <= 0 {
			t.Errorf("channel %+v is not identified", c)
		}
		names[c.Name] = true
	}
}

func checkWindows(t *testing.T, r eeg.Recording, segment int, whole [][]float32, random *rand.Rand) {
	all := r.Header().Channels
	for range 30 {
		lead, share := random.IntN(len(all)), 1.5*random.Float64()
		first := random.IntN(len(whole[lead]))
		n := random.IntN(len(whole[lead]) - first + 1)
		var channels []int
		var dst [][]float32
		for c := range all {
			if c == lead || all[c].Rate == all[lead].Rate && random.Float64() < share {
				channels, dst = append(channels, c), append(dst, slices.Repeat([]float32{-12345}, n))
			}
		}
		if random.IntN(3) == 0 {
			slices.Reverse(channels)
		}
		dst[0] = dst[0][:n/(1+random.IntN(2))]
		if err := r.Read(dst, channels, segment, int64(first)); err != nil {
			t.Error(err)
			return
		}
		for i, c := range channels {
			if !slices.Equal(dst[i], whole[c][first:][:len(dst[i])]) {
				t.Errorf("%d samples of %s from %d in segment %d differ from the whole", n, all[c].Name, first, segment)
				return
			}
		}
	}
}
