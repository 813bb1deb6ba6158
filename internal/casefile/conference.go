package casefile

import "ictus/analysis/eeg"

// Conclusion is the clinician's own word on the case.
type Conclusion struct {
	// Zone names the rows of the summary that are proposed as the onset zone.
	Zone []string `json:"zone,omitempty"`
	Text string   `json:"text,omitempty"`
}

// SummaryView is the table by region.
type SummaryView struct {
	First int `json:"first"`
	// All also lists the rows that no measure points to.
	All bool `json:"all,omitempty"`
}

// Pin is a view that was kept for the conference. It holds no picture, so it shows
// the case's results as they now are.
type Pin struct {
	ID int `json:"id"`
	// Figure is the name of the view.
	Figure  string      `json:"figure"`
	Caption string      `json:"caption,omitempty"`
	Montage eeg.Montage `json:"montage"`
	// AnalysisMontage is set on a pin of format 1 whose results were in another montage than the case's.
	AnalysisMontage eeg.Montage `json:"analysisMontage,omitempty"`
	// Rows is how many traces the window had room for, or 0.
	Rows int  `json:"rows,omitempty"`
	View View `json:"view"`
}
