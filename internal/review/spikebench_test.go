package review_test

import (
	"testing"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/fixture"
	"ictus/internal/signals"
	"ictus/internal/study/interictal"
)

// BenchmarkDetectHour detects and types the spikes of an hour of 256 channels at 1024 Hz.
func BenchmarkDetectHour(b *testing.B) {
	f, err := signals.OpenFile(fixture.Hour(b))
	check(b, err)
	defer f.Close()
	montaged, err := signals.NewMontaged(f, casefile.Recording{Mains: 50}, nil, eeg.Bipolar)
	check(b, err)
	for _, detector := range []casefile.Detector{casefile.Screened, casefile.Envelope} {
		b.Run(string(detector), func(b *testing.B) {
			for b.Loop() {
				d, err := interictal.Detect(b.Context(), montaged, casefile.SpikeRecipe{Span: span(0, 3600), Detector: detector}, nil, nil, nil)
				check(b, err)
				b.ReportMetric(float64(len(d.Events)), "events")
				b.ReportMetric(float64(len(d.Types)), "types")
			}
			fixture.ReportPeakMemory(b)
		})
	}
}
