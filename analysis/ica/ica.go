package ica

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"

	"gonum.org/v1/gonum/mat"
)

// Method is a way of finding the components.
type Method string

// The methods.
const (
	// Infomax maximizes the likelihood of logistic sources (Bell and Sejnowski 1995).
	Infomax Method = "infomax"
	// Extended also separates sub-Gaussian sources, such as steady rhythms (Lee et al. 1999).
	Extended Method = "extended"
	// FastICA is the symmetric fixed-point method, with the Gaussian contrast (Hyvärinen 1999).
	FastICA Method = "fastica"
	// Icasso repeats FastICA and rates each component's stability (Himberg et al. 2004).
	Icasso Method = "icasso"
)

// parseMethod returns the method of that name, in any case.
func parseMethod(name string) (Method, error) {
	switch method := Method(strings.ToLower(strings.TrimSpace(name))); method {
	case Infomax, Extended, FastICA, Icasso:
		return method, nil
	}
	return "", fmt.Errorf("unknown ICA method %q: choose infomax, extended, fastica or icasso", name)
}

// Options are the choices of a decomposition. The zero value is infomax at full rank.
type Options struct {
	Method Method
	// Components keeps only the strongest principal components. 0 means the numerical rank.
	Components int
	// Seed chooses FastICA's starting points, and the samples on which every method starts.
	Seed uint64
	// Starts is the number of Icasso's runs. 0 means 100.
	Starts int
	// Consume lets Decompose shorten the data's rows as it copies them, which nearly
	// halves the memory that a long recording needs. The data are then of no more use.
	Consume bool
	// Progress, if set, receives fractions that rise to 1. Calls never overlap,
	// but may come from any goroutine.
	Progress func(fraction float64)
}

const (
	defaultStarts = 100
	maxChannels   = 1024
	// samplesPerWeight is the usual rule for a reliable decomposition: so many
	// samples for each element of the unmixing matrix.
	samplesPerWeight = 20
)

// solution is an unmixing of the whitened data.
type solution struct {
	rows      *mat.Dense
	stability []float64
	// turns is how far FastICA's last iteration moved each row.
	turns      []float64
	iterations int
	converged  bool
}

// Decompose finds the independent components of data, which is channel x sample
// in µV and already high-pass filtered. Unless told to consume data, it leaves
// them unchanged, and needs memory for one more copy.
func Decompose(ctx context.Context, data [][]float32, options Options) (*Decomposition, error) {
	method, err := parseMethod(string(cmp.Or(options.Method, Infomax)))
	if err != nil {
		return nil, err
	}
	options.Method = method
	if err := check(data, options); err != nil {
		return nil, err
	}
	progress := newProgress(options.Progress)
	space, err := findSpace(ctx, data, progress.part(0, 0.03))
	if err != nil {
		return nil, err
	}
	rank := space.size()
	if options.Components > 0 && options.Components < rank {
		if err := space.keepStrongest(options.Components); err != nil {
			return nil, err
		}
	}
	starts := cmp.Or(options.Starts, defaultStarts)
	if most := maxEstimates / space.size(); method == Icasso && starts > most {
		return nil, fmt.Errorf("%d starts of %d components are too many to compare: use at most %d starts, or fewer components", starts, space.size(), most)
	}
	samples := len(data[0])
	white, err := space.whiten(ctx, data, releaseEvery/len(data), options.Consume, progress.part(0.03, 0.06))
	if err != nil {
		return nil, err
	}

	var found solution
	random, search := rand.New(rand.NewPCG(options.Seed, 0)), progress.part(0.06, 0.99)
	switch method {
	case Infomax, Extended:
		found, err = infomax(ctx, newSweeper(white, true), space.sphering(), method == Extended, random, search)
	case FastICA:
		found, err = fastICA(ctx, newSweeper(white, true), soleRun, random, search)
	case Icasso:
		found, err = icasso(ctx, white, starts, options.Seed, search)
	}
	if err == nil {
		search(1)
	}
	if err = cmp.Or(err, ctx.Err()); err != nil {
		return nil, err
	}
	d, err := assemble(space, found)
	if err != nil {
		return nil, err
	}
	d.Rank = rank
	d.warn(samples, options.Components)
	progress(1)
	return d, nil
}

func check(data [][]float32, options Options) error {
	switch {
	case options.Components < 0:
		return errors.New("the number of components cannot be negative: use 0 for as many as the signals hold")
	case options.Starts < 0 || (options.Starts == 1 && options.Method == Icasso):
		return fmt.Errorf("stability is measured between at least 2 starts, not %d: the usual number is %d", options.Starts, defaultStarts)
	case len(data) < 2:
		return errors.New("ICA needs at least 2 channels: include more good channels")
	case len(data) > maxChannels:
		return fmt.Errorf("ICA takes at most %d channels, not %d: leave some out", maxChannels, len(data))
	}
	for i, row := range data {
		if len(row) != len(data[0]) {
			return fmt.Errorf("channel %d has %d samples and the first has %d: use channels of one sampling rate", i+1, len(row), len(data[0]))
		}
	}
	if least := max(32, 4*len(data)); len(data[0]) < least {
		return fmt.Errorf("%d samples are too few for ICA of %d channels, which needs at least %d: choose a longer stretch", len(data[0]), len(data), least)
	}
	return nil
}
