package casefile

import (
	"maps"

	"ictus/analysis/anatomy"
	"ictus/analysis/eeg"
)

// The limits of a page's length, in s.
const (
	ShortestPage = 0.5
	LongestPage  = 600
)

// View is what the window shows, the selection included. It is saved, but undo
// leaves it alone.
type View struct {
	Recording int `json:"recording"`
	Seizure   int `json:"seizure,omitempty"`
	Mark      int `json:"mark,omitempty"`
	// Trace names the selected trace, and Also those selected with it.
	Trace string          `json:"trace,omitempty"`
	Also  map[string]bool `json:"also,omitempty"`
	// Cursor is the time cursor in s, where HasCursor is set.
	Cursor    float64 `json:"cursor"`
	HasCursor bool    `json:"hasCursor"`

	// Position is the place picked in the brain, where HasPosition is set.
	// Otherwise the views of the brain show the selected trace's.
	Position    Point `json:"position"`
	HasPosition bool  `json:"hasPosition"`
	// Group shows the map of the grouped seizures in place of the selected one's.
	Group bool `json:"group,omitempty"`
	// Playing is set while the cursor runs.
	Playing bool `json:"-"`

	// Tabs names the view in front in each pane that has several.
	Tabs map[string]string `json:"tabs,omitempty"`

	Traces     TraceView      `json:"traces"`
	TimeFreq   TimeFreqView   `json:"timeFrequency"`
	Results    ResultView     `json:"results"`
	Brain      BrainView      `json:"brain"`
	Slices     SliceView      `json:"slices"`
	Components ComponentView  `json:"components"`
	Spikes     SpikeView      `json:"spikes"`
	Summary    SummaryView    `json:"summary,omitzero"`
	Depth      DepthView      `json:"depth,omitzero"`
	Simulation SimulationView `json:"probe,omitzero"`
}

// TraceView is the page of traces.
type TraceView struct {
	Signals Signals `json:"signals,omitempty"`
	Start   float64 `json:"start"`
	Seconds float64 `json:"seconds"`
	// First is the top row among the traces not hidden. Rows is how many are
	// shown at a time; 0 shows as many as are readable.
	First int `json:"first"`
	Rows  int `json:"rows"`
	// HighPass and LowPass are in Hz, 0 for off. The notch is at the recording's
	// mains frequency.
	HighPass float64 `json:"highPass"`
	LowPass  float64 `json:"lowPass"`
	Notch    bool    `json:"notch"`
	// Gains are in µV/cm. A trace's own gain, by name, overrides its type's.
	Gains      map[eeg.Type]float64 `json:"gains,omitempty"`
	TraceGains map[string]float64   `json:"traceGains,omitempty"`
	PositiveUp bool                 `json:"positiveUp"`
	Hidden     map[string]bool      `json:"hidden,omitempty"`
	// HideAnnotations hides the file's own annotations.
	HideAnnotations bool `json:"hideAnnotations,omitempty"`
	// HideRecruitment hides the marks of recruitment.
	HideRecruitment bool `json:"hideRecruitment,omitempty"`
	// HideRegions hides the anatomical labels beside the traces.
	HideRegions bool `json:"hideRegions,omitempty"`
}

// Page is the stretch on screen.
func (v TraceView) Page() eeg.Span { return eeg.Span{From: v.Start, To: v.Start + v.Seconds} }

// TypeGain returns the gain of a type of channel, in µV/cm.
func (v TraceView) TypeGain(t eeg.Type) float64 {
	switch gain := v.Gains[t]; {
	case gain > 0:
		return gain
	case t == eeg.Component:
		return 20 // standard deviations
	case t.Intracranial():
		return 500
	case t == eeg.Scalp || t == eeg.EOG || t == eeg.EMG:
		return 100
	}
	return 2000
}

// Gain returns the gain of a trace, in µV/cm.
func (v TraceView) Gain(d eeg.Derivation) float64 {
	if gain := v.TraceGains[d.Name]; gain > 0 {
		return gain
	}
	return v.TypeGain(d.Type)
}

// Scope says which traces the time-frequency map shows.
type Scope string

// The scopes: the selected trace, the mean of its electrode, or each trace of
// its electrode.
const (
	OneTrace      Scope = "trace"
	ElectrodeMean Scope = "mean"
	ElectrodeEach Scope = "each"
)

// TimeFreqView is the time-frequency map.
type TimeFreqView struct {
	Scope Scope `json:"scope"`
	// ZScore shows z-scores in place of dB.
	ZScore bool `json:"zScore"`
	// Top is the value at the top of the colour bar.
	Top float64 `json:"top"`
}

// Column is a column of the ranking: ByOrder, or the ID of a measure or of its detail.
type Column string

// ByOrder keeps the montage's order.
const ByOrder Column = "channel"

// firstMeasure is the ID of the measure that a new case shows.
const firstMeasure = "t"

// ResultView is the pane of ranked results.
type ResultView struct {
	Sort Column `json:"sort"`
	// Latency is the one that the results are shown at, in s from the onset.
	Latency float64 `json:"latency,omitempty"`
	// Slow adds the measures that take some seconds to the ranking.
	Slow bool `json:"slow,omitempty"`
	// Reversed puts the most epileptogenic channel last.
	Reversed bool `json:"reversed,omitempty"`
	First    int  `json:"first"`
	// InVolume takes the table of regions from the volume map, whose peaks lie
	// nearer to the signal than the surface's.
	InVolume bool `json:"inVolume"`
}

// DefaultView returns the view of a new case.
func DefaultView() View {
	return View{
		Traces:   TraceView{Seconds: 10, HighPass: 1, LowPass: 120, Notch: true},
		TimeFreq: TimeFreqView{Scope: OneTrace, Top: 30},
		Results:  ResultView{Sort: firstMeasure, InVolume: true},
		Brain:    BrainView{Camera: SideCamera(anatomy.Left), Opacity: 0.3, Layer: firstMeasure},
		Slices:   SliceView{Layer: MapT, Window: 1, Level: 0.5, Zoom: 1},
	}
}

// With returns a copy of m in which the keys have the value. The zero value
// removes them.
func With[K, V comparable](m map[K]V, value V, keys ...K) map[K]V {
	copied := make(map[K]V, len(m)+len(keys))
	maps.Copy(copied, m)
	var zero V
	for _, key := range keys {
		if value == zero {
			delete(copied, key)
		} else {
			copied[key] = value
		}
	}
	if len(copied) == 0 {
		return nil
	}
	return copied
}
