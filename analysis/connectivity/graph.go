package connectivity

import (
	"cmp"
	"slices"
)

// DefaultThreshold is an h² that independent signals seldom reach with the
// default options. In a narrow band under 15 Hz they do, and 0.3 is needed.
const DefaultThreshold = 0.2

// leaderShare is the part of the highest out-strength that makes a leader.
const leaderShare = 0.8

// Graph holds the coupling of every ordered pair of signals, indexed [from][to].
// Entries are NaN on the diagonal and for signals that are flat throughout.
type Graph struct {
	// H2[x][y] is the mean over windows of h²(y|x).
	H2 [][]float64
	// Lag[x][y] is the median lag of that h² in seconds, positive where x leads.
	Lag [][]float64
	// Direction[x][y] is the mean over windows of
	// ½[sgn(h²(y|x) - h²(x|y)) + sgn(lag_xy - lag_yx)]: 1 where x always leads,
	// and -1 where y does.
	Direction [][]float64
	// Windows counts the windows that fit in the runs.
	Windows int
}

// Edge is the link between two signals, from the one that leads.
type Edge struct {
	From, To int
	// H2 is the larger of the pair's two, and Lag is the lag that goes with it,
	// in seconds and positive where From is earlier.
	H2, Lag float64
	// Direction is between 0, for undecided, and 1.
	Direction float64
}

// Edges returns an edge for each pair whose larger h² reaches the threshold,
// strongest first. Where the direction is 0, it points the way of the larger h².
func (g *Graph) Edges(threshold float64) []Edge {
	var edges []Edge
	for a := range g.H2 {
		for b := range a {
			from, to := b, a
			if g.H2[a][b] > g.H2[b][a] {
				from, to = a, b
			}
			e := Edge{from, to, g.H2[from][to], g.Lag[from][to], g.Direction[from][to]}
			if e.Direction < 0 {
				e = Edge{to, from, e.H2, 0 - e.Lag, -e.Direction}
			}
			if e.H2 >= threshold {
				edges = append(edges, e)
			}
		}
	}
	slices.SortStableFunc(edges, func(a, b Edge) int { return cmp.Compare(b.H2, a.H2) })
	return edges
}

// OutStrength returns, for each signal, the sum of the h² of its outgoing Edges.
func (g *Graph) OutStrength(threshold float64) []float64 {
	strength := make([]float64, len(g.H2))
	for _, e := range g.Edges(threshold) {
		strength[e.From] += e.H2
	}
	return strength
}

// Leaders returns the signals whose out-strength is at least 80 % of the highest,
// highest first. There are none where no edge is left.
func Leaders(strength []float64) []int {
	var leaders []int
	for i, s := range strength {
		if s > 0 {
			leaders = append(leaders, i)
		}
	}
	slices.SortStableFunc(leaders, func(a, b int) int { return cmp.Compare(strength[b], strength[a]) })
	for rank, i := range leaders {
		if strength[i] < leaderShare*strength[leaders[0]] {
			return leaders[:rank]
		}
	}
	return leaders
}
