package laterality

import (
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"
)

// implantation reads "LA:-30 RA:30 LB" as electrodes about those x, the last with no position.
func implantation(written string, offset r3.Vec) []Electrode {
	var electrodes []Electrode
	for word := range strings.FieldsSeq(written) {
		name, at, _ := strings.Cut(word, ":")
		e := Electrode{Name: name}
		if x, err := strconv.ParseFloat(at, 64); err == nil {
			for _, step := range []float64{-7, 0, 7} {
				e.Positions = append(e.Positions, r3.Add(offset, r3.Vec{X: x + step, Y: -10, Z: 5}))
			}
		}
		electrodes = append(electrodes, e)
	}
	return electrodes
}

func doubted(doubts []Doubt) string {
	var names []string
	for _, d := range doubts {
		switch {
		case d.Mirrored():
			names = append(names, "all")
		case d.Twin != "":
			names = append(names, d.Electrode+"="+d.Twin)
		default:
			names = append(names, d.Electrode)
		}
	}
	return strings.Join(names, " ")
}

func TestNamesAreCheckedAgainstPositions(t *testing.T) {
	for written, want := range map[string]string{
		"A':-40 B':-45 A:40 L:30 R':-35":                  "",
		"A':-40 B':45 C':-30 A:40":                        "B'",
		"A':-40 B':-45 C:-30 A:40":                        "C",
		"A':40 B':45 A:-40":                               "all",
		"A:-40 B:-45 L:30 R:-30":                          "",
		"A:40 B:45 LI:30 TP:35 OF:25":                     "",
		"LA:-30 LH:-35 RA:30 RH:35 LIH:4":                 "",
		"LA:30 LH:35":                                     "all",
		"LA:30 LH LB":                                     "LA",
		"LA:-30 LH:-35 LB:-40 RA:-62":                     "RA",
		"LA:-30 LB:-40 LH:35 RA:30 RB:40 RH:-35":          "LH=RH RH=LH",
		"AHL:-40 AL:-35 AHR:40 LR:42":                     "",
		"AHL:40 AL:35 AHR:-40":                            "all",
		"Hl:-40 Al:35 Hr:40 Tl:-50":                       "Al",
		"HLi:40 ALi:35 HRe:-40":                           "all",
		"LiH:-40 LiA:-35 ReH:-40 ReA:35 ReT:50":           "ReH",
		"1LD:-40 3LD:-35 5LD:40 2RD:40":                   "5LD",
		"AG:40 HG:35 AD:-40 HD:-35":                       "all",
		"GA:50 GB:55 DA:30 DB:25":                         "",
		"LOSG:-31 LPIG:-30 LOTD:-29":                      "",
		"CH:18 CL:34 IHv:7 IHm:6 L:25":                    "",
		"AST:31 GRID:53 LA:26 LFP:41 LH:30 MST:50 OF:27":  "all",
		"AST:-31 GRID:-53 LA:-26 LH:-30 RO:-30 MST:-50 F": "",
		"": "",
	} {
		if got := doubted(DoubtsAbout(implantation(written, r3.Vec{X: 20}), 20)); got != want {
			t.Errorf("%s about a known midline: doubts on %q, want %q", written, got, want)
		}
		if got := doubted(Doubts(implantation(written, r3.Vec{X: 4}))); got != want {
			t.Errorf("%s: doubts on %q, want %q", written, got, want)
		}
	}
}

func TestAnOriginOutsideTheHeadIsNoMidline(t *testing.T) {
	for written, want := range map[string]string{
		"LA:-50 LH:-55":                        "",
		"LA:-30 LH:-35 RA:30 RH:35":            "",
		"LA:30 LH:35 RA:-30 RH:-35":            "all",
		"LA:-30 LB:-40 LH:35 RA:30 RB:40 RH:9": "LH",
	} {
		if got := doubted(Doubts(implantation(written, r3.Vec{X: 128, Y: 128, Z: 128}))); got != want {
			t.Errorf("%s: doubts on %q, want %q", written, got, want)
		}
	}
}
