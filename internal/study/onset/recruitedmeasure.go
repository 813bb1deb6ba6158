package onset

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"ictus/internal/casefile"
	"ictus/internal/measure"
	"ictus/internal/phrase"
)

const lagarde = "Lagarde S, Buzori S, Trebuchon A, et al. (2019). The repertoire of seizure onset patterns in human focal epilepsies. Epilepsia 60:85–95."

// togetherSeconds is how close to the first trace another must be recruited to count among the earliest.
const togetherSeconds = 1

// Recruited is when a channel leaves its baseline for good, whatever the pattern.
var Recruited = &measure.Measure{
	ID: "recruited", Title: "Recruitment, from the onset", Noun: "recruitment", Heading: "Recruited", Unit: "s", LayerName: "Recruitment on contacts",
	Help:   "Recruited: when the channel leaves its baseline and stays away, with any pattern. ≤ means then or earlier, and * edited",
	Higher: measure.LessEpileptogenic, Format: func(seconds float64) string { return phrase.Seconds(seconds, 2) }, Below: "not recruited",
	FromOnset: true,
	InSummary: &measure.InSummary{Order: 15, AtEnd: true, Rule: "it is recruited within 1 s of the first, and that within 5 s", Wrapped: [2]string{"Recr.", "(s)"}},
	Topic:     "Recruitment", References: []string{lagarde},
	Computation: measure.FromJob(recruitmentJob, recruitmentEdits, scoreRecruitment),
}

func recruitmentEdits(in measure.Inputs) []casefile.EditedTime { return in.Seizure.Recruitments }

func scoreRecruitment(automatic *Recruitments, edits []casefile.EditedTime) *measure.Scores {
	r := automatic.WithEdits(edits)
	s := &measure.Scores{
		Traces: r.Traces, Coldest: 1, Caption: r.Caption(), Warnings: r.cautions(), Applied: r.applied(),
		SinglesOut: func(time, first float64) bool { return time-first <= togetherSeconds && first <= lateSeconds },
		Method: "A channel is recruited when its power in some band from 2 to 140 Hz, or its spikes, leave the baseline for most of 6 s. " +
			"Attenuation counts too. Times are to 0.25 s, and equal ones go by the size of the change. " +
			"The pattern is a suggestion, after Lagarde 2019. The method is Ictus's own, and is not validated clinically.",
	}
	if findings := r.Findings(); len(findings) > 0 {
		s.Hottest = math.Floor(r.Each[findings[0]].Time - r.Onset)
		s.Coldest = max(s.Hottest+2, math.Ceil(r.Each[findings[len(findings)-1]].Time-r.Onset))
	}
	for i, each := range r.Each {
		s.Scores = append(s.Scores, measure.Score{
			Value: each.Time - r.Onset, Detail: math.NaN(), StandsOut: each.Recruited(), Never: each.Judged && !each.Recruited(),
			Edited: r.Edited[i], Rank: each.Rank, AtMost: each.OrEarlier, Suspect: r.Suspects[i],
		})
	}
	return s
}

// Caption gives the parameters of the recruitment.
func (r *Recruitments) Caption() string {
	text := fmt.Sprintf("Recruitment: any lasting change from %s to %s", phrase.Seconds(r.Span.From-r.Onset, 0), phrase.Seconds(r.Span.To-r.Onset, 0))
	if slices.Contains(r.Edited, true) {
		text += ", with times edited by the reviewer (*)"
	}
	return text + "."
}

func (r *Recruitments) applied() string {
	var edited []string
	for i, d := range r.Traces {
		if r.Edited[i] {
			edited = append(edited, d.Name)
		}
	}
	parts := r.Warnings()
	if edited != nil {
		parts = append(parts, "The time was edited on "+phrase.List(edited)+".")
	}
	return strings.Join(parts, " ")
}

// Earliest returns the indices of the findings that are recruited with the first.
func (r *Recruitments) Earliest() []int {
	findings := r.Findings()
	if len(findings) == 0 {
		return nil
	}
	first := r.Each[findings[0]].Time
	return slices.DeleteFunc(findings, func(i int) bool { return r.Each[i].Time-first > togetherSeconds })
}

// Start says in a sentence where, when and how the seizure starts, or is "".
func (r *Recruitments) Start() string {
	earliest := r.Earliest()
	if earliest == nil {
		return ""
	}
	var names []string
	for _, i := range earliest {
		names = append(names, r.Traces[i].Name)
	}
	text := fmt.Sprintf("First recruited: %s, at %s", phrase.Few(names), r.TimeText(earliest[0]))
	if pattern := r.Each[earliest[0]].Pattern.Phrase(); pattern != "" {
		text += ", with " + pattern
	}
	return text + "."
}

// DifferenceFrom says in a sentence that the earliest channels are not those with the highest
// index, or is "". Either result may be nil.
func (r *Recruitments) DifferenceFrom(x *EIResult) string {
	if r == nil || x == nil || r.Earliest() == nil {
		return ""
	}
	fastest := -1
	for i, ei := range x.Indices {
		if x.IsFinding(i) && (fastest < 0 || ei > x.Indices[fastest]) {
			fastest = i
		}
	}
	if fastest < 0 {
		return ""
	}
	earliest, leader := r.Earliest(), x.Traces[fastest]
	for _, i := range earliest {
		if slices.ContainsFunc(r.Traces[i].Contacts, func(contact string) bool { return slices.Contains(leader.Contacts, contact) }) {
			return ""
		}
	}
	first := r.Each[earliest[0]]
	how := ""
	if first.Pattern != "" {
		how = " with " + first.Pattern.Phrase()
	}
	return fmt.Sprintf("The earliest and the fastest channels differ: %s starts at %s%s, and the highest EI is on %s, at %s.",
		r.Traces[earliest[0]].Name, r.TimeText(earliest[0]), how, leader.Name, phrase.Seconds(x.Detections[fastest]-r.Onset, 2))
}
