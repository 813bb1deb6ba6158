package formats_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"ictus/analysis/eeg"
	"ictus/formats"
	"ictus/formats/internal/contract"
	"ictus/formats/internal/header"
	"ictus/internal/fixture"
)

// numbered is a recording at 100 and 10 Hz whose samples tell its start, their
// segment and their place.
type numbered struct {
	h      eeg.Header
	at     float64
	closed int
}

func newPart(at float64, segments ...eeg.Span) *numbered {
	p := &numbered{at: at, h: eeg.Header{
		Files: []string{fmt.Sprint("at", at)}, Segments: segments, Annotations: []eeg.Annotation{{Onset: 0.5, Text: "n"}},
		Start:    time.Date(2020, 3, 4, 0, 0, 0, 0, time.UTC).Add(time.Duration(at*1e6+0.5) * time.Microsecond),
		Channels: []eeg.Channel{{Label: "B1", Rate: 100}, {Label: "B2", Rate: 100}, {Label: "ECG", Rate: 10}},
	}}
	eeg.Identify(p.h.Channels)
	return p
}

func lasting(at, seconds float64) *numbered { return newPart(at, eeg.Span{To: seconds}) }

func (p *numbered) Header() *eeg.Header { return &p.h }
func (p *numbered) Close() error        { p.closed++; return nil }
func (p *numbered) Read(dst [][]float32, channels []int, segment int, first int64) error {
	for i, d := range dst {
		for k := range d {
			d[k] = float32(p.at*1e4) + float32(channels[i])/4 + float32(segment*1000+int(first)+k)
		}
	}
	return header.CheckWindow(&p.h, dst, channels, segment, first)
}

func TestJoinPlacesParts(t *testing.T) {
	for want, parts := range map[string][]eeg.Recording{
		"[{0 6}] [{0.5 0 n} {2.5 0 n} {4.5 0 n}] []$":                     {lasting(0, 2), lasting(2, 2), lasting(4, 2)},
		"[{0 2} {3 5}] [{0.5 0 n} {3.5 0 n}] []$":                         {lasting(0, 2), lasting(3, 2)},
		"[{0 4}] [{0.5 0 n} {2.5 0 n}] []$":                               {lasting(0.25, 2), lasting(2.26, 2)},
		"[{0 2} {2.5 4.5}]":                                               {lasting(0.25, 2), lasting(2.75, 2)},
		"[{0 7}] [{0.5 0 n} {3 0 n} {5.5 0 n}] [The files are joined end": {lasting(0, 2.5), lasting(2, 2.5), lasting(5, 2)},
		"[{0 1} {5 7} {9 10}]":                                            {newPart(0, eeg.Span{To: 1}, eeg.Span{From: 5, To: 6}), newPart(6, eeg.Span{To: 1}, eeg.Span{From: 3, To: 4})},
	} {
		shuffled := slices.Clone(parts)
		slices.Reverse(shuffled)
		r, err := formats.Join(shuffled...)
		fixture.Check(t, err)
		wantSummary(t, r, want)
		contract.Check(t, r)
		for c := range 3 {
			if !slices.Equal(allSamples(t, c, r), allSamples(t, c, parts...)) {
				t.Errorf("%s: channel %d is not its parts end to end", want, c)
			}
		}
		fixture.Check(t, r.Close())
		for i, p := range parts {
			if p.(*numbered).closed != 1 || r.Header().Files[i] != p.Header().Files[0] {
				t.Errorf("%s: %+v among %v", want, p, r.Header().Files)
			}
		}
	}
}

func allSamples(t *testing.T, channel int, parts ...eeg.Recording) (samples []float32) {
	for _, p := range parts {
		for k := range p.Header().Segments {
			samples = append(samples, contract.Whole(t, p, k, channel)...)
		}
	}
	return samples
}

func TestJoinHundredsWithADriftingClock(t *testing.T) {
	var parts []eeg.Recording
	for i := range 500 {
		parts = append(parts, lasting(0.5+0.996*float64(i)+0.0001, 1))
	}
	r, err := formats.Join(parts...)
	fixture.Check(t, err)
	wantSummary(t, r, "[{0 500}]", "up to 2 s")
	contract.Check(t, r)
}

func TestJoinRefusals(t *testing.T) {
	for want, change := range map[string]func(*eeg.Header){
		"at0 and at2 overlap by 1 s":                      func(h *eeg.Header) { h.Start = h.Start.Add(-time.Second) },
		"at2 does not say when":                           func(h *eeg.Header) { h.Start = time.Time{} },
		"limit is 31 days":                                func(h *eeg.Header) { h.Start = h.Start.AddDate(1, 0, 0) },
		"at0 and at2 differ (3 channels and 2)":           func(h *eeg.Header) { h.Channels = h.Channels[:2] },
		"channel 2 is B2 in one and B'2":                  func(h *eeg.Header) { h.Channels[1].Name = "B'2" },
		"B2 has sampling rates of 100 Hz and 200 Hz":      func(h *eeg.Header) { h.Channels[1].Rate = 200 },
		`at0 and at2 differ (B1 has the units "" and "%"`: func(h *eeg.Header) { h.Channels[0].Unit = "%" },
	} {
		a, b := lasting(0, 2), lasting(2, 2)
		change(&b.h)
		_, err := formats.Join(a, b)
		if fixture.Refused(t, err, want); a.closed != 1 || b.closed != 1 {
			t.Errorf("%s: the parts are not closed", want)
		}
	}
	_, err := formats.Join()
	fixture.Refused(t, err, "no recordings")
}

func TestJoinDisablesAChannelThroughout(t *testing.T) {
	a, b := lasting(1, 2), lasting(3, 2)
	b.h.Channels[1].Fault, b.h.Warnings = "its range is empty", []string{"Odd."}
	r, err := formats.Join(a, b)
	fixture.Check(t, err)
	wantSummary(t, r, "[at3: Odd.]")
	if fault := r.Header().Channels[1].Fault; !strings.Contains(fault, "at3") || slices.Max(contract.Whole(t, r, 0, 1)) != 0 {
		t.Errorf("the fault %q does not silence the channel", fault)
	}
}

func TestJoinNamesTheFileThatShrank(t *testing.T) {
	dir := t.TempDir()
	first, second := trc().write(t, dir, "first")+".TRC", trc().patch(".TRC", 133, 57).write(t, dir, "second")+".TRC"
	r, err := formats.Join(open(t, second), open(t, first))
	fixture.Check(t, err)
	wantSummary(t, r, "[{0 4}] [{1.25 0 onset} {3.25 0 onset}]")
	fixture.Check(t, os.Truncate(second, 10))
	fixture.Refused(t, r.Read([][]float32{{0, 0}}, []int{0}, 0, 399), filepath.Base(second)+": the file has become shorter")
}

func TestOffsetOfEachFile(t *testing.T) {
	t.Chdir(t.TempDir())
	part := func(at float64) eeg.Recording {
		p := lasting(at, 2)
		path, err := filepath.Abs(p.h.Files[0])
		fixture.Check(t, err)
		p.h.Files[0] = path
		return p
	}
	inner, err := formats.Join(part(7), part(2))
	fixture.Check(t, err)
	whole, err := formats.Join(part(0), inner)
	fixture.Check(t, err)
	for name, want := range map[string]float64{"at0": 0, "at2": 2, "at7": 7} {
		if got, err := formats.Offset(whole, name); err != nil || got != want {
			t.Errorf("%s starts at %v: %v", name, got, err)
		}
	}
	_, err = formats.Offset(whole, "other")
	fixture.Refused(t, err, "not a part")
}
