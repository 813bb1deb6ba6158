package eeg

import (
	"cmp"
	"strings"
)

// scalpLayout finds scalp channels by their 10-10 site.
type scalpLayout map[string]int

var newerSites = map[string]string{"T3": "T7", "T4": "T8", "T5": "P7", "T6": "P8"}

func newScalpLayout(channels []Channel, members []int) scalpLayout {
	layout := scalpLayout{}
	for _, i := range members {
		layout[scalpSite(strings.TrimSuffix(channels[i].Name, scalpSuffix))] = i
	}
	delete(layout, "")
	for old, newer := range newerSites {
		i, hasOld := layout[old]
		if _, hasNewer := layout[newer]; hasOld && !hasNewer {
			layout[newer] = i
		}
	}
	return layout
}

// scalpChains are the longitudinal ("double banana") and transverse chains,
// left before right and front before back.
var scalpChains = map[Montage][]string{
	Bipolar: {
		"Fp1 F7 T7 P7 O1", "Fp2 F8 T8 P8 O2", "Fp1 F3 C3 P3 O1", "Fp2 F4 C4 P4 O2", "Fz Cz Pz",
		"F9 T9 P9", "F10 T10 P10",
	},
	Transverse: {
		"F7 Fp1 Fp2 F8", "F9 F7 F3 Fz F4 F8 F10", "T9 T7 C3 Cz C4 T8 T10", "A1 T7", "T8 A2",
		"P9 P7 P3 Pz P4 P8 P10", "P7 O1 O2 P8",
	},
}

func (l scalpLayout) pairs(montage Montage) [][2]int {
	var pairs [][2]int
	for _, chain := range scalpChains[montage] {
		sites := strings.Fields(chain)
		for k := 1; k < len(sites); k++ {
			if found := l.find(sites[k-1], sites[k]); len(found) == 2 {
				pairs = append(pairs, [2]int(found))
			}
		}
	}
	return pairs
}

// hjorth lists each site's nearest neighbours in the 10-20 system.
var hjorth = map[string]string{
	"Fp1": "Fp2 F3 F7", "Fp2": "Fp1 F4 F8",
	"F7": "Fp1 F3 T7", "F3": "Fp1 F7 Fz C3", "Fz": "Fpz F3 F4 Cz", "F4": "Fp2 F8 Fz C4", "F8": "Fp2 F4 T8",
	"T7": "F7 C3 P7", "C3": "F3 T7 Cz P3", "Cz": "Fz C3 C4 Pz", "C4": "F4 T8 Cz P4", "T8": "F8 C4 P8",
	"P7": "T7 P3 O1", "P3": "C3 P7 Pz O1", "Pz": "Cz P3 P4 Oz", "P4": "C4 P8 Pz O2", "P8": "T8 P4 O2",
	"O1": "O2 P3 P7", "O2": "O1 P4 P8", "Fpz": "Fp1 Fp2 Fz", "Oz": "O1 O2 Pz",
	"F9": "F7 T9", "T9": "F9 T7 P9", "P9": "T9 P7", "F10": "F8 T10", "T10": "F10 T8 P10", "P10": "T10 P8",
}

func (l scalpLayout) neighbours(channel int) []int {
	for site, around := range hjorth {
		if i, ok := l[site]; ok && i == channel {
			return l.find(strings.Fields(around)...)
		}
	}
	return nil
}

func (l scalpLayout) find(sites ...string) []int {
	var found []int
	for _, site := range sites {
		if i, ok := l[site]; ok {
			found = append(found, i)
		}
	}
	return found
}

// electrodeLayout finds the channels of one shaft, strip or grid by number.
type electrodeLayout struct {
	channels []Channel
	members  []int // by number
	step     int   // the usual difference between the numbers of neighbours
}

// newElectrodeLayout notices an electrode of which every second or third contact was
// recorded, as is done where the amplifier has too few inputs.
func newElectrodeLayout(channels []Channel, members []int) electrodeLayout {
	steps := map[int]int{}
	for k := 1; k < len(members); k++ {
		steps[channels[members[k]].Number-channels[members[k-1]].Number]++
	}
	l := electrodeLayout{channels, members, 1}
	for step := 2; step <= 3; step++ {
		if 2*steps[step] > len(members)-1 {
			l.step = step
		}
	}
	return l
}

func (l electrodeLayout) pairs(Montage) [][2]int {
	var pairs [][2]int
	for k := 1; k < len(l.members); k++ {
		if l.alongRow(k - 1) {
			pairs = append(pairs, [2]int{l.members[k-1], l.members[k]})
		}
	}
	return pairs
}

func (l electrodeLayout) neighbours(channel int) []int {
	var found []int
	c := l.channels[channel]
	for k, i := range l.members {
		other := l.channels[i]
		across := c.Columns > 0 && (other.Number == c.Number+c.Columns || other.Number == c.Number-c.Columns)
		before := l.alongRow(k) && l.members[k+1] == channel
		after := l.alongRow(k-1) && l.members[k-1] == channel
		if across || before || after {
			found = append(found, i)
		}
	}
	return found
}

// alongRow reports whether member k and the next are neighbours on a shaft or in a
// grid's row.
func (l electrodeLayout) alongRow(k int) bool {
	if k < 0 || k+1 >= len(l.members) {
		return false
	}
	a, b := l.channels[l.members[k]], l.channels[l.members[k+1]]
	if a.EndsChain || b.Number <= a.Number || b.Number > a.Number+cmp.Or(a.Reach, l.step) {
		return false
	}
	row := func(c Channel) int { return (c.Number + a.Columns - 1) / a.Columns }
	return a.Columns <= 0 || row(a) == row(b)
}
