package eeg

// Type says what a channel records. The values are spelled as in BIDS where it
// has a word for them.
type Type string

// The channel types.
const (
	SEEG    Type = "SEEG" // a depth contact
	ECoG    Type = "ECOG" // a subdural contact, on a grid or a strip
	Scalp   Type = "EEG"
	ECG     Type = "ECG"
	EMG     Type = "EMG"
	EOG     Type = "EOG"
	DC      Type = "DC"
	Trigger Type = "TRIG"
	Other   Type = "MISC"
	// Component is the time course of an independent component.
	Component Type = "ICA"
)

// Brain reports whether channels of this type record the brain, and so take
// part in montages and analyses.
func (t Type) Brain() bool { return t.Intracranial() || t == Scalp }

// Intracranial reports whether channels of this type lie inside the skull.
func (t Type) Intracranial() bool { return t == SEEG || t == ECoG }

// Microvolts is the Unit of every channel whose samples are known to be µV.
const Microvolts = "uV"

// Channel is one recorded signal.
type Channel struct {
	// Label is the file's own text for the channel.
	Label string
	// Name is the cleaned name, such as A'1. It is unique in its recording.
	Name string
	Type Type
	// Declared is the type that the file itself gives it, in the few formats that do.
	Declared Type
	// Electrode names the shaft, strip or grid, such as A'. It is empty for
	// scalp channels and for those that do not record the brain.
	Electrode string
	// Number is the contact's place on its electrode, or 0 where it has none.
	Number int
	// Columns is the length of a row where the electrode is a grid, else 0.
	Columns int
	// EndsChain is set where the electrode's next contact is not its neighbour, although
	// Columns does not say so: two strips may share a name.
	EndsChain bool
	// Reach is by how much the next contact's Number may exceed its own for the two to
	// be neighbours. With 0, Derive judges that from the electrode.
	Reach int
	// Pair names both contacts of a channel that was recorded bipolar.
	Pair [2]string
	// Rate is the sampling rate in Hz.
	Rate float64
	// Unit is Microvolts for any known unit of voltage. Otherwise it is the
	// file's own text, and samples are in that unit.
	Unit string
	// Fault says why the channel cannot be used, and is empty where it can.
	Fault string
}

// ChannelFacts is what a side file says about one channel.
type ChannelFacts struct {
	// Name is as written: MatchNames finds its channel.
	Name string
	// Type is empty where it is not known.
	Type Type
	// Group names the electrode, and Unit is as written. Either may be empty.
	Group, Unit string
	Bad         bool
}
