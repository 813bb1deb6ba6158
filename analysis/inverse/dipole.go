package inverse

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/spatial/r3"
	"gonum.org/v1/gonum/stat/distuv"
)

// Dipole is a source fitted off the grid, in any orientation.
type Dipole struct {
	// Moment is in A·m for a topography in V.
	Position, Moment r3.Vec
	// Fit is the explained part of the topography's power, from 0 to 1. Performance
	// is the norm of that part, in the topography's unit.
	Fit, Performance float64
	// Region lists the sources of the problem's Space that fit nearly as well. It is
	// empty where the fit is sharper than the space is fine.
	Region []int
	// RegionMM is how far from Position such fits reach.
	RegionMM float64
}

var errNowhere = errors.New("no source of the space lies inside the head: check that the anatomy and the head's surfaces are in one frame")

// Dipole scans the space for the least-squares dipole, and refines it.
func (s *Solver) Dipole(topography []float64) (Dipole, error) {
	d, length, err := s.problem.direction(topography)
	if err != nil {
		return Dipole{}, err
	}
	t, fits := target{field: s.problem.Field, signals: [][]float64{d}}, s.free.explained(d)
	best, ok := t.best(s.problem.Space.Positions, fits)
	if !ok {
		return Dipole{}, errNowhere
	}
	dipole := s.outline(best, fits)
	dipole.Moment, dipole.Performance = r3.Scale(length, t.moment(best)), length*math.Sqrt(dipole.Fit)
	return dipole, nil
}

// outline gives a trial its confidence region, from the fits of the space's sources
// and, between them, from the misfit's curvature.
//
// The F test's 95 % region holds for independent noise. What a dipole leaves of a
// real topography is other sources and the head model's error, which are not
// independent between contacts. So the region takes in at least half as much misfit
// again, and a hundredth of the topography's power besides.
func (s *Solver) outline(best trial, fits []float64) Dipole {
	const leastExcess, modelError, widestMM = 0.5, 0.01, 100
	freedom := float64(len(best.signal) - minChannels + 1)
	excess := max(leastExcess, 3/freedom*distuv.F{D1: 3, D2: freedom}.Quantile(0.95))
	slack := excess*best.misfit + modelError

	d := Dipole{Position: best.position, Fit: max(0, 1-best.misfit), RegionMM: widestMM}
	if mm := math.Sqrt(slack * best.curvature.inverse().largest()); mm < widestMM {
		d.RegionMM = mm
	}
	for i, fit := range fits {
		if fit >= d.Fit-slack {
			d.Region = append(d.Region, i)
			d.RegionMM = max(d.RegionMM, distance(s.problem.Space.Positions[i], d.Position))
		}
	}
	return d
}
