package onset

import (
	"fmt"
	"math"
	"slices"

	"ictus/analysis/eeg"
	"ictus/analysis/epileptogenicity"
	"ictus/internal/casefile"
	"ictus/internal/fileio/table"
	"ictus/internal/phrase"
	"ictus/internal/signals"
)

const (
	// earlySeconds and lateSeconds are how long before and after the marked onset a detection is in doubt.
	earlySeconds, lateSeconds = 3, 5
	// summedSeconds is how long the index sums the ratio after a detection.
	summedSeconds = 5
)

// EIResult is the epileptogenicity index of each trace.
type EIResult struct {
	*Ratios
	Detector epileptogenicity.Detector
	// Indices is NaN for a trace with no energy ratio at all, such as a flat one.
	Indices []float64
	// Detections are times in s, and NaN where there is none.
	Detections []float64
	// Edited is set where the clinician moved or removed the detection.
	Edited   []bool
	Suspects []signals.Suspicion
	// StandsOut is set where a fast discharge stands out on a trace that is not suspect, or the
	// clinician has placed a detection. The index gives some trace 1 after any alarm, so without
	// this it is no finding.
	StandsOut bool
}

// EI detects the fast discharge on each trace, except where the clinician has
// placed or removed the detection, and computes the index.
func (r *Ratios) EI(detector epileptogenicity.Detector, edits []casefile.EditedTime) *EIResult {
	n := len(r.Traces)
	x := &EIResult{
		Ratios: r, Detector: detector, Detections: make([]float64, n), Edited: make([]bool, n), Suspects: make([]signals.Suspicion, n),
	}
	windows, clean := make([]int, n), make([]int, n)
	for i, d := range r.Traces {
		windows[i], x.Edited[i] = r.detect(i, detector, edits)
		x.Detections[i] = math.NaN()
		used := r.Span
		if windows[i] >= 0 {
			x.Detections[i] = r.Time(windows[i])
			used.To = min(used.To, x.Detections[i]+summedSeconds)
		}
		// The evidence is sought from the detection on first, where an artefact makes the index.
		x.Suspects[i], clean[i] = r.artefacts.suspicion(d, eeg.Span{From: max(used.From, used.To-summedSeconds-1), To: used.To}, used), windows[i]
		if x.Suspects[i].IsOpen() {
			clean[i] = -1
		}
		x.StandsOut = x.StandsOut || (x.Edited[i] && clean[i] >= 0)
	}
	x.StandsOut = x.StandsOut || epileptogenicity.StandsOut(r.Values, clean)
	x.Indices = epileptogenicity.Index(r.Values, windows)
	amongClean := epileptogenicity.Index(r.Values, clean)
	for i, values := range r.Values {
		switch {
		case !slices.ContainsFunc(values, func(v float64) bool { return !math.IsNaN(v) }):
			x.Indices[i] = math.NaN()
		case x.StandsOut && !x.Suspects[i].IsOpen(): // an artefact sets neither their scale nor their first time
			x.Indices[i] = amongClean[i]
		}
	}
	return x
}

// detect returns the window of a trace's detection, or -1, and whether that is the clinician's.
func (r *Ratios) detect(trace int, detector epileptogenicity.Detector, edits []casefile.EditedTime) (window int, edited bool) {
	e, found := editOf(edits, r.Montage, r.Traces[trace].Name)
	switch k := r.Window(e.Time); {
	case found && e.Removed:
		return -1, true
	case found && k >= 0 && k < len(r.Values[trace]):
		return k, true
	}
	return detector.Detect(r.Values[trace]), false
}

// editOf finds the clinician's time for a trace of a montage.
func editOf(edits []casefile.EditedTime, montage eeg.Montage, trace string) (casefile.EditedTime, bool) {
	for _, e := range edits {
		if e.Montage == montage && e.Trace == trace {
			return e, true
		}
	}
	return casefile.EditedTime{}, false
}

// IsMeasured reports whether any trace has an index.
func (x *EIResult) IsMeasured() bool {
	return slices.ContainsFunc(x.Indices, func(ei float64) bool { return !math.IsNaN(ei) })
}

// IsFinding reports whether a trace counts as epileptogenic.
func (x *EIResult) IsFinding(trace int) bool {
	return x.StandsOut && x.Indices[trace] >= EIThreshold && !x.Suspects[trace].IsOpen()
}

// lateness returns how long after the onset the first finding is detected, in s. It is NaN with
// no finding or no onset.
func (x *EIResult) lateness() float64 {
	first := math.NaN()
	for i, at := range x.Detections {
		if x.IsFinding(i) && !(at >= first) {
			first = at
		}
	}
	return first - x.artefacts.seizure.Onset
}

// AllWarnings lists what weakens the index. It names the suspects whose index would count.
func (x *EIResult) AllWarnings() []string {
	suspects := slices.Clone(x.Suspects)
	for i, ei := range x.Indices {
		if !(ei >= EIThreshold) {
			suspects[i] = signals.Suspicion{}
		}
	}
	return slices.Concat(signals.SuspicionWarnings(x.Traces, suspects), x.cautions())
}

// cautions is AllWarnings without the suspects.
func (x *EIResult) cautions() (warnings []string) {
	var early []string
	for i, d := range x.Traces {
		if x.StandsOut && x.Detections[i] < x.artefacts.seizure.Onset-earlySeconds && !x.Edited[i] && !x.Suspects[i].IsOpen() {
			early = append(early, d.Name)
		}
	}
	if !x.StandsOut && x.IsMeasured() {
		warnings = append(warnings, "No fast discharge stands out from the background, so EI is no finding here.")
	}
	if late := x.lateness(); late > lateSeconds {
		warnings = append(warnings, fmt.Sprintf("EI's first fast discharge comes %.0f s after the onset, so it may be spread.", late))
	}
	if early != nil {
		warnings = append(warnings, fmt.Sprintf("EI fires over %d s before the onset on %s, which lowers the others: check the energy ratio.",
			earlySeconds, phrase.Few(early)))
	}
	return slices.Concat(warnings, x.Warnings)
}

// Table lists each channel's index and detection time.
func (x *EIResult) Table() table.Table {
	t := table.Table{Header: []string{"channel", "ei", "detection", "suspect"}, Warnings: x.AllWarnings()}
	for i, d := range x.Traces {
		t.Rows = append(t.Rows, []string{d.Name, table.Number(x.Indices[i]), table.Number(x.Detections[i]), x.Suspects[i].Column()})
	}
	return t
}
