package edf_test

import (
	"bytes"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"ictus/analysis/eeg"
	"ictus/formats/edf"
	"ictus/formats/internal/contract"
	"ictus/internal/fixture"
)

// sines gives channel c an amplitude of 10^(c%4) µV.
func sines(h *eeg.Header) [][]float32 {
	data := make([][]float32, len(h.Channels))
	for c := range data {
		for k := range h.Segments {
			for i := range h.Samples(k, c) {
				data[c] = append(data[c], float32(math.Pow10(c%4)*math.Sin(float64(i)/9+float64(k))))
			}
		}
	}
	return data
}

func channelsAt(rates ...float64) []eeg.Channel {
	channels := make([]eeg.Channel, len(rates))
	for i, rate := range rates {
		channels[i] = eeg.Channel{Label: fmt.Sprintf("%c'%d", 'A'+i/16, i%16+1), Rate: rate, Unit: eeg.Microvolts}
	}
	return channels
}

func written(tb testing.TB, h *eeg.Header, data [][]float32) []byte {
	tb.Helper()
	var b bytes.Buffer
	if err := edf.Write(&b, h, data); err != nil {
		tb.Fatal(err)
	}
	return b.Bytes()
}

func TestWriteReadsBack(t *testing.T) {
	notes := []eeg.Annotation{{Onset: -1, Duration: 2, Text: "before"}, {Onset: 0.125, Duration: 2.5, Text: "début 仰"}, {Onset: 1, Text: "=1"}}
	for _, h := range []*eeg.Header{
		{Format: "EDF+C", Channels: channelsAt(512, 512, 64, 512), Segments: []eeg.Span{{To: 4}}},
		{Format: "EDF+C", Channels: channelsAt(1000), Segments: []eeg.Span{{To: 1.009}}, Annotations: notes},
		{Format: "EDF+C", Channels: channelsAt(100, 12.8), Segments: []eeg.Span{{To: 10}}},
		{Format: "EDF+D", Channels: channelsAt(256, 256), Segments: []eeg.Span{{To: 2.5}, {From: 100.3, To: 101.3}},
			Annotations: notes, Start: time.Date(2024, 2, 29, 23, 59, 58, 250e6, time.UTC)},
	} {
		data := sines(h)
		r := open(t, written(t, h, data))
		got := r.Header()
		if got.Format != h.Format || !got.Start.Equal(h.Start) || !slices.Equal(got.Segments, h.Segments) ||
			!slices.Equal(got.Annotations, h.Annotations) || got.Warnings != nil {
			t.Fatalf("got %+v\nwant %+v", got, h)
		}
		for c, channel := range h.Channels {
			var back []float32
			for k := range h.Segments {
				back = append(back, contract.Whole(t, r, k, c)...)
			}
			halfStep := 1.02 * math.Pow10(c) / 65534
			near := func(a, b float32) bool { return math.Abs(float64(a-b)) <= halfStep }
			if got.Channels[c].Rate != channel.Rate || got.Channels[c].Label != channel.Label || !slices.EqualFunc(back, data[c], near) {
				t.Errorf("%+v came back changed", channel)
			}
		}
	}
}

func TestWritePadsAnOddLengthAndKeepsAFlatChannel(t *testing.T) {
	raw := written(t, &eeg.Header{Channels: channelsAt(1024)}, [][]float32{make([]float32, 1025)})
	if got := contract.Whole(t, open(t, raw), 0, 0); !slices.Equal(got, make([]float32, 1040)) {
		t.Errorf("%d samples, from %v", len(got), got[0])
	}
	if patient := strings.TrimSpace(string(raw[8:88])); patient != "X X X X" {
		t.Error(patient)
	}
}

func TestWriteKeepsVolts(t *testing.T) {
	want := []float32{-12e6, 12e6}
	if got := contract.Whole(t, open(t, written(t, &eeg.Header{Channels: channelsAt(2)}, [][]float32{want})), 0, 0); math.Abs(float64(got[0]-want[0])) > 2 {
		t.Error(got)
	}
}

func TestWriteRefusals(t *testing.T) {
	for want, tt := range map[string]struct {
		channel eeg.Channel
		data    []float32
	}{
		"not numbers":      {eeg.Channel{Rate: 3}, []float32{0, float32(math.NaN()), 1}},
		"too large":        {eeg.Channel{Rate: 1}, []float32{1e12}},
		"16 characters":    {eeg.Channel{Rate: 1, Label: "a very long label 1"}, []float32{0}},
		"no sampling rate": {eeg.Channel{}, []float32{0}},
		"segments need 2":  {eeg.Channel{Rate: 2}, []float32{0}},
	} {
		h := &eeg.Header{Channels: []eeg.Channel{tt.channel}, Segments: []eeg.Span{{To: 1}}}
		if err := edf.Write(io.Discard, h, [][]float32{tt.data}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func Example() {
	file, err := os.CreateTemp("", "*.edf")
	if err != nil {
		panic(err)
	}
	defer os.Remove(file.Name())
	defer file.Close()
	h := &eeg.Header{Channels: []eeg.Channel{{Label: "EEG A'01-Ref", Rate: 4, Unit: eeg.Microvolts}}}
	if err := edf.Write(file, h, [][]float32{{0, 50, -50, 25}}); err != nil {
		panic(err)
	}
	r, err := edf.Open(file.Name())
	if err != nil {
		panic(err)
	}
	defer r.Close()
	window := make([]float32, 2)
	err = r.Read([][]float32{window}, []int{0}, 0, 1)
	fmt.Printf("%s %.1f %v\n", r.Header().Channels[0].Name, window, err)
	// Output: A'1 [50.0 -50.0] <nil>
}

func wide(seconds float64) (*eeg.Header, [][]float32) {
	h := &eeg.Header{Channels: channelsAt(slices.Repeat([]float64{1024}, 256)...), Segments: []eeg.Span{{To: seconds}}}
	return h, sines(h)
}

func BenchmarkWrite16sOf256Channels(b *testing.B) {
	h, data := wide(16)
	for b.Loop() {
		if err := edf.Write(io.Discard, h, data); err != nil {
			b.Fatal(err)
		}
	}
}

func BenchmarkRead16sOf256Channels(b *testing.B) {
	h, data := wide(16)
	path := filepath.Join(b.TempDir(), "page.edf")
	fixture.Put(b, path, written(b, h, data))
	r, err := edf.Open(path)
	if err != nil {
		b.Fatal(err)
	}
	defer r.Close()
	channels := make([]int, 16)
	b.ReportAllocs()
	for b.Loop() {
		for first := 0; first < 256; first += 16 {
			for i := range channels {
				channels[i] = first + i
			}
			if err := r.Read(data[:16], channels, 0, 0); err != nil {
				b.Fatal(err)
			}
		}
	}
}
