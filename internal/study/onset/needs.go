package onset

import "ictus/internal/engine"

// What the results on a seizure can wait for.
const (
	NeedOnset        engine.Need = "Mark the seizure's onset: click on it and press O"
	NeedBaseline     engine.Need = "Mark a baseline: press B and drag"
	NeedIntracranial engine.Need = "These results need intracranial channels. On the scalp, fast activity is mostly muscle, so Ictus does not rank channels by it"
	NeedGroup        engine.Need = "A group needs two seizures or more, each with its onset and baseline"
)
