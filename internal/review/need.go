package review

import "ictus/internal/casefile"

// Need is the error of a result that waits for something from the user. Its text
// says what to do.
type Need string

// What a result can wait for.
const (
	NeedOnset              Need = "Mark the seizure's onset: click on it and press O"
	NeedBaseline           Need = "Mark a baseline: press B and drag"
	NeedTrace              Need = "Click a trace to see its time-frequency map"
	NeedContacts           Need = "Load the contacts' positions to see them in the brain"
	NeedGroup              Need = "A group needs two seizures or more, each with its onset and baseline"
	NeedMRI                Need = "This anatomy has no MRI to slice: open one with it"
	NeedCortex             Need = "This anatomy has no cortex: open a FreeSurfer folder, surfaces, or a T1 without the skull"
	NeedCheck              Need = "Check the scan's alignment in all three planes: its skull should wrap the brain"
	NeedVideo              Need = "Load the patient's video to see it in step with the traces"
	NeedComponents         Need = "Separate the recording into independent components, to choose the ictal ones and find their sources"
	NeedRecompute          Need = "The channels or the bad stretches have changed since these components were computed. Compute them again, and the ticks will follow"
	NeedStored             Need = "The components' file is missing from the case's data folder, or is damaged: compute them again"
	NeedTicks              Need = "Tick the ictal components on their cards"
	NeedTwoTicks           Need = "Tick two components or more to see which one leads"
	NeedChannels           Need = "Select two good channels or more on the traces, with Ctrl or Shift and a click, then choose them for the graph"
	NeedSecondImplantation Need = "Load a second implantation to show it beside this one"
	NeedSpikes             Need = "Detect the spikes of this recording, to count, type and localize them"
	NeedRedetect           Need = "The channels have changed since the spikes were detected, or their file is missing from the case's data folder: detect them again"
	NeedTypes              Need = "No type has three spikes to average: detect over a longer stretch, or add some with S"
	NeedEvents             Need = "This list has no event"
	NeedEvent              Need = "No event of this list is at the cursor: J goes to the next, K to the previous"
	NeedScalp              Need = "No scalp EEG was recorded beside the intracranial channels"
	NeedSkin               Need = "The head's surfaces have no outer_skin.surf to draw on"
)

func (n Need) Error() string { return string(n) }

// Mark is the kind of mark that meets the need, or "".
func (n Need) Mark() casefile.Kind {
	return map[Need]casefile.Kind{NeedOnset: casefile.Onset, NeedBaseline: casefile.Baseline}[n]
}
