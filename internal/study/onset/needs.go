package onset

import "ictus/internal/engine"

// What the results on a seizure can wait for.
const (
	NeedOnset    engine.Need = "Mark the seizure's onset: click on it and press O"
	NeedBaseline engine.Need = "Mark a baseline: press B and drag"
	NeedGroup    engine.Need = "A group needs two seizures or more, each with its onset and baseline"
)
