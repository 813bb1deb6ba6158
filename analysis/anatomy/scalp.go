package anatomy

import (
	"cmp"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"
)

// scalpSynonyms maps other names of positions to those of the table.
var scalpSynonyms = map[string]string{
	"T1": "FT9", "T2": "FT10", "T3": "T7", "T4": "T8", "T5": "P7", "T6": "P8", "I1": "O9", "I2": "O10",
}

// ScalpPosition returns where an electrode of the 10-20 or 10-10 system lies on
// the template's scalp, in MNI mm. It ignores case, and also knows the old names
// T3 to T6, the ear lobes A1 and A2, and the mastoids M1 and M2. The anterior
// temporal T1 and T2 are put at FT9 and FT10, which are nearest.
func ScalpPosition(name string) (r3.Vec, bool) {
	name = strings.ToUpper(name)
	p, ok := scalpPositions[cmp.Or(scalpSynonyms[name], name)]
	return r3.Vec{X: p[0], Y: p[1], Z: p[2]}, ok
}
