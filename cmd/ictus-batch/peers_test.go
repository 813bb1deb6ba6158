package main

import (
	"encoding/binary"
	"image"
	"math"
	"math/cmplx"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/figure"
	"ictus/internal/figure/paint"
	"ictus/internal/fixture"
	"ictus/internal/review"
)

// peers holds the inputs that MNE-Python was timed on, and a built ictus-batch.
type peers struct{ dir, work string }

// BenchmarkPeers runs the workloads of scripts/peers/time_mne.py on the files that it
// wrote to $ICTUS_PEERS. Where its output is there as mne.tsv, each reports how many times
// faster it is. A result that is not accurate fails.
func BenchmarkPeers(b *testing.B) {
	p := peers{os.Getenv("ICTUS_PEERS"), b.TempDir()}
	if p.dir == "" {
		b.Skip("there are no inputs: run make bench-peers, or give make bench the folder that it filled as PEERS=DIR")
	}
	build := exec.Command("go", "build", "-o", p.work, ".")
	build.Env = append(os.Environ(), "CGO_ENABLED=0")
	if out, err := build.CombinedOutput(); err != nil {
		b.Fatal(err, string(out))
	}
	b.Run("page", p.page)
	b.Run("timefreq", p.timeFreq)
	b.Run("infomax", func(b *testing.B) { p.ica(b, "infomax") })
	b.Run("fastica", func(b *testing.B) { p.ica(b, "fastica") })
	b.Run("forward", p.forward)
}

func (p peers) input(b *testing.B, name string) string {
	path := filepath.Join(p.dir, name)
	if _, err := os.Stat(path); err != nil {
		b.Skip("time_mne.py has not written ", path)
	}
	return path
}

// command runs ictus-batch, and returns its output and the processor's time.
func (p peers) command(b *testing.B, args ...string) (string, time.Duration) {
	var log strings.Builder
	cmd := exec.Command(filepath.Join(p.work, "ictus-batch"), args...)
	cmd.Stderr = &log
	out, err := cmd.Output()
	if err != nil {
		b.Fatal(err, log.String())
	}
	return string(out), cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()
}

// process times ictus-batch from its start to its exit.
func (p peers) process(b *testing.B, args ...string) {
	var total time.Duration
	for b.Loop() {
		_, used := p.command(b, args...)
		total += used
	}
	b.ReportMetric(total.Seconds()/float64(b.N), "cpu-s")
	p.compare(b)
}

func (p peers) compare(b *testing.B) {
	times, _ := os.ReadFile(filepath.Join(p.dir, "mne.tsv")) // without it there is no ratio
	for line := range strings.Lines(string(times)) {
		if cells := strings.Fields(line); len(cells) > 1 && strings.HasSuffix(b.Name(), "/"+cells[0]) {
			seconds, err := strconv.ParseFloat(cells[1], 64)
			fixture.Check(b, err)
			b.ReportMetric(seconds, "MNE-s")
			b.ReportMetric(seconds*float64(b.N)/b.Elapsed().Seconds(), "times-faster")
		}
	}
}

func within(b *testing.B, unit string, value, limit float64) {
	if b.ReportMetric(value, unit); !(value <= limit) {
		b.Errorf("%s is %g, and may be %g at most", unit, value, limit)
	}
}

// numbers reads a TSV table, without so many rows and columns of headings.
func numbers(b *testing.B, text string, headings int) *mat.Dense {
	var values []float64
	lines := strings.Split(strings.TrimSpace(text), "\n")[headings:]
	for _, line := range lines {
		for _, cell := range strings.Fields(line)[headings:] {
			v, err := strconv.ParseFloat(cell, 64)
			fixture.Check(b, err)
			values = append(values, v)
		}
	}
	return mat.NewDense(len(lines), len(values)/len(lines), values)
}

// array reads a .npy file that ends in n float32 values.
func array(b *testing.B, path string, n int) []float32 {
	file, values := fixture.Contents(b, path), make([]float32, n)
	if header := len(file) - 4*n; header < 0 || header > 256 {
		b.Fatalf("%s does not hold %d values", path, n)
	}
	_, err := binary.Decode(file[len(file)-4*n:], binary.LittleEndian, values)
	fixture.Check(b, err)
	return values
}

// page reads, filters and draws one 10 s page after another, at 1600 x 1000.
func (p peers) page(b *testing.B) {
	b.Setenv("XDG_DATA_HOME", p.work)
	link := filepath.Join(b.TempDir(), "hour.edf") // so that the case is made here
	fixture.Check(b, os.Symlink(p.input(b, "hour.edf"), link))
	s, err := review.Open(b.Context(), link)
	fixture.Check(b, err)
	defer s.Close()
	fixture.Check(b, s.SetMontage(eeg.Recorded))
	canvas := paint.New(image.NewRGBA(image.Rect(0, 0, 1600, 1000)), 1, paint.Light())
	for start := 0; b.Loop(); start += 10 {
		s.UpdateView(func(v *casefile.View) { v.Traces.Start, v.Traces.Seconds, v.Traces.Rows = float64(start%3600), 10, 256 })
		page, err := figure.Await(s, figure.ShowTraces)
		fixture.Check(b, err)
		fixture.Check(b, page.Draw(b.Context(), canvas))
	}
	p.compare(b)
}

// timeFreq checks four channels against sums over the wavelet as MNE-Python defines
// it, 2 s or more from the edges.
func (p peers) timeFreq(b *testing.B) {
	const channels, frequencies, times, rate, step = 128, 60, 60 * 32, 1024, 32
	path, out := p.input(b, "minute.edf"), filepath.Join(p.work, "power.npy")
	p.process(b, "timefreq", path, "--freqs", "4:250:60", "--cycles", "7", "--rate", "32", "--out", out)
	power := array(b, out, channels*frequencies*times)
	table, _ := p.command(b, "samples", path, "--channels", "A1,C11,F6,H16")
	samples, worst := numbers(b, table, 1), 0.0
	for f, hz := range floats.LogSpan(make([]float64, frequencies), 4, 250) {
		wavelet := morlet(hz/rate, 7)
		for k, channel := range []int{0, 42, 85, 127} {
			var mean, largest float64
			for t := 2 * step; t < times-2*step; t++ {
				var sum complex128
				for i, w := range wavelet {
					sum += w * complex(samples.At(t*step+len(wavelet)/2-i, k), 0)
				}
				want := real(sum * cmplx.Conj(sum))
				mean += want / (times - 4*step)
				largest = max(largest, math.Abs(float64(power[(channel*frequencies+f)*times+t])-want))
			}
			worst = max(worst, largest/mean)
		}
	}
	within(b, "%-worst-error", 100*worst, 1)
}

// morlet has a mean of zero and a squared norm of 2. Its frequency is in cycles a sample.
func morlet(frequency, cycles float64) (wavelet []complex128) {
	width, energy := cycles/(2*math.Pi*frequency), 0.0
	for t := 1 - math.Ceil(5*width); t < 5*width; t++ {
		w := (cmplx.Rect(1, 2*math.Pi*frequency*t) - complex(math.Exp(-cycles*cycles/2), 0)) * complex(math.Exp(-t*t/(2*width*width)), 0)
		wavelet, energy = append(wavelet, w), energy+real(w*cmplx.Conj(w))
	}
	for i := range wavelet {
		wavelet[i] *= complex(math.Sqrt(2/energy), 0)
	}
	return wavelet
}

// ica checks the Amari index against the true mixing: 0 for perfect separation.
func (p peers) ica(b *testing.B, method string) {
	out := filepath.Join(p.work, method)
	p.process(b, "ica", p.input(b, "ica.edf"), "--method", method, "--highpass", "0", "--out", out)
	var gain mat.Dense
	gain.Mul(numbers(b, string(fixture.Contents(b, filepath.Join(out, "unmixing.tsv"))), 1), numbers(b, string(fixture.Contents(b, p.input(b, "ica-mixing.tsv"))), 0))
	n, _ := gain.Dims()
	var excess float64
	for i := range n {
		for _, line := range [][]float64{mat.Row(nil, i, &gain), mat.Col(nil, i, &gain)} {
			excess += floats.Norm(line, 1)/floats.Norm(line, math.Inf(1)) - 1
		}
	}
	within(b, "Amari", excess/float64(2*n*(n-1)), 0.007)
}

// forward checks the same command on the sources whose lead field MNE-Python gave.
func (p peers) forward(b *testing.B) {
	head, out := fixture.Shared(b, "head"), filepath.Join(p.work, "lead.npy")
	args := func(sources string) []string {
		return []string{"leadfield", "--head", head, "--kind", "scalp", "--contacts", filepath.Join(head, "scalp.tsv"), "--sources", filepath.Join(head, sources), "--out", out}
	}
	const electrodes, grid, columns = 64, 3 * 9837, 3 * 60
	p.process(b, args("grid.tsv")...)
	array(b, out, electrodes*grid)
	p.command(b, args("sources.tsv")...)
	ours, theirs := array(b, out, electrodes*columns), array(b, filepath.Join(head, "leadfield-mne.npy"), electrodes*columns)
	var mean float64
	for j := range columns {
		got, want := make([]float64, electrodes), make([]float64, electrodes)
		for i := range electrodes {
			got[i], want[i] = float64(ours[i*columns+j]), float64(theirs[j*electrodes+i]) // MNE's is stored by column
		}
		floats.AddConst(-floats.Sum(got)/electrodes, got)
		floats.AddConst(-floats.Sum(want)/electrodes, want)
		mean += floats.Distance(got, want, 2) / floats.Norm(want, 2) / columns
	}
	within(b, "%-from-MNE", 100*mean, 2)
}
