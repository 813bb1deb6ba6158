// Package casefile is the case as it is saved: its fields, and its file.
//
// Values are shared between the states of the undo history, so a slice or map
// in a Case is replaced, never changed in place.
package casefile

import (
	"cmp"
	"fmt"
	"math"
	"path/filepath"

	"ictus/analysis/eeg"
	"ictus/analysis/epileptogenicity"
	"ictus/internal/electrodes/channelcheck"
)

// Version is the format that this program writes.
const Version = 2

// MaxMarks is the most marks that a case holds.
const MaxMarks = 1_000_000

// Case is everything that a clinician has done with one patient's recordings.
type Case struct {
	Format int `json:"format"`
	// MigratedFrom is the earlier format that the file was in when it was read, or 0.
	MigratedFrom int `json:"-"`
	Content
	View View `json:"view"`
	// ExportFolder is where this case's last export went.
	ExportFolder string `json:"exportFolder,omitempty"`
}

// Content is the part of a case that undo restores.
type Content struct {
	Label string `json:"label"`
	// FileNames lets exports name the recordings by their files, which may name the patient.
	FileNames bool `json:"fileNames,omitempty"`
	// Simulated puts a warning on the window and on every figure.
	Simulated  bool        `json:"simulated,omitempty"`
	Recordings []Recording `json:"recordings"`
	Seizures   []Seizure   `json:"seizures"`
	Marks      []Mark      `json:"marks"`
	// Channels overrides what the channels' labels suggest, by cleaned name.
	Channels map[string]ChannelEdit `json:"channels,omitempty"`
	// Doubts are those of the channel check that nobody has settled yet, by cleaned name.
	Doubts []channelcheck.Doubt `json:"doubts,omitempty"`
	// Custom is the case's own montage.
	Custom []eeg.Pair `json:"custom,omitempty"`
	// Anatomy lists the patient's anatomy files or folders. With none, the
	// template stands in.
	Anatomy            []string           `json:"anatomy,omitempty"`
	Scan               Scan               `json:"scan,omitzero"`
	Implantation       Implantation       `json:"implantation,omitzero"`
	SecondImplantation SecondImplantation `json:"second,omitzero"`
	Resection          Resection          `json:"resection,omitzero"`
	Orientations       []Orientation      `json:"orientations,omitempty"`
	// Head is a folder of BEM surfaces. With none they come from the anatomy.
	Head           string          `json:"head,omitempty"`
	Decompositions []Decomposition `json:"decompositions,omitempty"`
	Depth          DepthStudy      `json:"depth,omitzero"`
	Conclusion     Conclusion      `json:"conclusion,omitzero"`
	Pins           []Pin           `json:"pins,omitempty"`
	Settings       Settings        `json:"settings"`
	// LastID is the latest ID given to a recording, seizure, mark, decomposition or pin.
	LastID int `json:"lastId"`
}

// NewID returns an ID that nothing in the case has.
func (c *Content) NewID() int {
	c.LastID++
	return c.LastID
}

// Recording refers to a source file.
type Recording struct {
	ID int `json:"id"`
	// Path is absolute in memory, and relative to the case in its file.
	Path string `json:"path"`
	// Following lists the files that continue it on one timeline.
	Following []string `json:"following,omitempty"`
	// Label names a run of a BIDS dataset.
	Label string `json:"label,omitempty"`
	// Fingerprint tells this recording from another file of the same name.
	Fingerprint string `json:"fingerprint"`
	// Signals has one for each of its files, and tells it from another with the same header.
	// A case of format 1 gains them when the files are first opened.
	Signals []Signal `json:"signals,omitempty"`
	// FirstNames is set until the case's references to its channels, which format 1 made by
	// the first release's reading of their labels, are migrated. That needs the file.
	FirstNames bool `json:"firstNames,omitempty"`
	// Mains is the mains frequency in Hz, or 0 where there is no interference.
	Mains float64 `json:"mains"`
	// Bad names the recorded channels that are marked bad, as they are before edits.
	Bad []string `json:"bad,omitempty"`
	// Microvolts says, for channels named likewise, how many µV one unit of their
	// samples really is.
	Microvolts map[string]float64 `json:"microvolts,omitempty"`
	Video      Video              `json:"video,omitzero"`
	Spikes     Spikes             `json:"spikes,omitzero"`
}

// Signal identifies a file by its samples.
type Signal struct {
	// Seconds is how much signal the file held when it entered the case.
	Seconds float64 `json:"seconds"`
	// Hashes are of short stretches that are spread evenly over those seconds.
	Hashes []string `json:"hashes"`
}

// Video refers to the film of the patient that goes with a recording.
type Video struct {
	Path string `json:"path"`
	// Offset is the recording's time at the video's first frame, in s.
	Offset float64 `json:"offset"`
}

// Name is its label, or else its file's name.
func (r Recording) Name() string {
	name := cmp.Or(r.Label, filepath.Base(r.Path))
	if len(r.Following) > 0 {
		return fmt.Sprintf("%s + %d", name, len(r.Following))
	}
	return name
}

// Paths returns those of its files, in order.
func (r Recording) Paths() []string { return append([]string{r.Path}, r.Following...) }

// Custom is the montage that Content.Custom defines.
const Custom eeg.Montage = "custom"

// Settings are the parameters of the analyses.
type Settings struct {
	// Montage is that of the traces on screen, and AnalysisMontage that of the results.
	Montage         eeg.Montage `json:"montage"`
	AnalysisMontage eeg.Montage `json:"analysisMontage"`
	Band            eeg.Band    `json:"band"`
	// WindowSeconds is the length of the stretch that the map tests at each latency.
	WindowSeconds float64 `json:"windowSeconds"`
	// The map's latencies, in s from the onset, are the multiples of LatencyStep from
	// FirstLatency, which is 0 or less, to LastLatency.
	FirstLatency float64 `json:"firstLatency,omitempty"`
	LastLatency  float64 `json:"lastLatency"`
	LatencyStep  float64 `json:"latencyStep"`
	// Alpha is the family-wise significance level.
	Alpha    float64                   `json:"alpha"`
	Detector epileptogenicity.Detector `json:"detector"`
	// EIStretch is where the index looks, in s from the onset.
	EIStretch eeg.Span `json:"indexStretch"`
	// Cycles is the width of the time-frequency map's wavelets.
	Cycles  float64        `json:"cycles"`
	Graph   GraphSettings  `json:"graph"`
	Sources SourceSettings `json:"sources"`
}

// DefaultSettings returns the published values. None is published for EI's bias and threshold,
// so those are Ictus's own.
func DefaultSettings() Settings {
	return Settings{
		Montage: eeg.Bipolar, AnalysisMontage: eeg.Bipolar, Band: epileptogenicity.DefaultBand(), WindowSeconds: epileptogenicity.IctalSeconds,
		LastLatency: 20, LatencyStep: 2, Alpha: 0.05,
		Detector: epileptogenicity.DefaultDetector(), EIStretch: eeg.Span{From: -10, To: 30}, Cycles: 7,
		Graph: defaultGraph(), Sources: SourceSettings{Space: Grid5, SNR: 3},
	}
}

// LatencyAt returns the latency whose step holds a time from the onset, and whether the map has it.
func (s Settings) LatencyAt(seconds float64) (latency float64, mapped bool) {
	const slack = 1e-6
	latency = math.Floor(seconds/s.LatencyStep+slack) * s.LatencyStep
	return latency, latency >= s.FirstLatency-slack && latency <= s.LastLatency+slack
}

// New returns an empty case.
func New(label string) Case {
	return Case{Format: Version, Content: Content{Label: label, Settings: DefaultSettings()}, View: DefaultView()}
}
