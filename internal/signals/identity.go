package signals

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"math"
	"slices"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
)

const (
	// A file is known by the hashes of so many stretches, each of hashedSeconds at most.
	hashedStretches = 12
	hashedSeconds   = 0.5
)

var errOtherRecording = errors.New("it is not the recording that was marked, since its start time or its channels differ")

// ErrOtherSignal says that a file has the header of a case's recording, and other samples.
var ErrOtherSignal = errors.New("it is not the recording that was marked, since its signal differs")

// Fingerprint leaves out the length, since a file may still be growing.
func (f *File) Fingerprint() string {
	sum := sha256.New()
	fmt.Fprintln(sum, f.Header().Start.Format("2006-01-02 15:04:05"))
	for _, c := range f.Header().Channels {
		fmt.Fprintln(sum, c.Label)
	}
	return fmt.Sprintf("%x", sum.Sum(nil)[:8])
}

// Sign identifies each of the recording's files by its samples.
func (f *File) Sign() ([]casefile.Signal, error) {
	signals := make([]casefile.Signal, len(f.parts))
	for i, part := range f.parts {
		signals[i].Seconds = StoredTimeOf(part.Header()).total
		for k := range hashedStretches {
			hash, err := hashStretch(part, signals[i].Seconds*float64(k)/hashedStretches, signals[i].Seconds/hashedStretches)
			if err != nil {
				return nil, err
			}
			signals[i].Hashes = append(signals[i].Hashes, hash)
		}
	}
	return signals, nil
}

// hasSignals returns ErrOtherSignal unless the files hold the samples that were signed. A
// file may since have grown, or been cut short. Of many files, fewer stretches each are read.
func (f *File) hasSignals(signals []casefile.Signal) error {
	stride := min(1+len(f.parts)/4, hashedStretches/3)
	for i, signal := range signals[:min(len(signals), len(f.parts))] {
		total, spacing := StoredTimeOf(f.parts[i].Header()).total, signal.Seconds/float64(len(signal.Hashes))
		for k := 0; k < len(signal.Hashes); k += stride {
			from := signal.Seconds * float64(k) / float64(len(signal.Hashes))
			if k > 0 && from+min(spacing, hashedSeconds) > total+1e-6 {
				break
			}
			switch hash, err := hashStretch(f.parts[i], from, spacing); {
			case err != nil:
				return err
			case hash != signal.Hashes[k]:
				return ErrOtherSignal
			}
		}
	}
	return nil
}

// hashStretch hashes where the fastest channels rise and fall, which no rounding of their
// gain changes. From is in seconds of stored signal.
func hashStretch(r eeg.Recording, from, longest float64) (string, error) {
	h, rate := r.Header(), 0.0
	for _, c := range h.Channels {
		rate = max(rate, c.Rate)
	}
	stored := StoredTimeOf(h)
	start := stored.timeline(max(from, 0), false)
	segment := stored.segmentAt(start)
	first := math.Floor((start - h.Segments[segment].From) * rate)
	count := int(min(min(longest, hashedSeconds)*rate, math.Round(h.Segments[segment].Duration()*rate)-first))
	var channels []int
	var rows [][]float32
	for i, c := range h.Channels {
		if c.Rate == rate && count > 0 {
			channels, rows = append(channels, i), append(rows, make([]float32, count))
		}
	}
	if rows == nil {
		return "", nil
	}
	if err := r.Read(rows, channels, segment, int64(first)); err != nil {
		return "", &ReadError{err}
	}
	rises := make([]byte, 0, len(rows)*count)
	for _, row := range rows {
		for i := 1; i < count; i++ {
			if row[i] > row[i-1] {
				rises = append(rises, 1)
			} else {
				rises = append(rises, 0)
			}
		}
	}
	return fmt.Sprintf("%.4x", sha256.Sum256(rises)), nil
}

// Verify returns why the file is not the case's recording, or nil.
func (f *File) Verify(r casefile.Recording) error {
	if f.Fingerprint() != r.Fingerprint {
		return errOtherRecording
	}
	if f.Watch.expects(r.Signals) {
		return nil
	}
	if err := f.hasSignals(r.Signals); err != nil {
		return err
	}
	f.Watch.expect(r.Signals)
	return nil
}

// IsPartOf reports whether a single file is a case's recording, or one of its joined files.
func (f *File) IsPartOf(r casefile.Recording) bool {
	i := slices.Index(r.Paths(), f.Path)
	if i < 0 || i == 0 && r.Fingerprint != f.Fingerprint() {
		return false
	}
	return i >= len(r.Signals) || !errors.Is(f.hasSignals(r.Signals[i:i+1]), ErrOtherSignal)
}
