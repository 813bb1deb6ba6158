package interictal

import "ictus/internal/engine"

// What the results on spikes can wait for.
const (
	NeedSpikes   engine.Need = "Detect the spikes of this recording, to count, type and localize them"
	NeedRedetect engine.Need = "The channels have changed since the spikes were detected, or their file is missing from the case's data folder: detect them again"
	NeedTypes    engine.Need = "No type has three spikes to average: detect over a longer stretch, or add some with S"
	NeedEvents   engine.Need = "This list has no event"
	NeedEvent    engine.Need = "No event of this list is at the cursor: J goes to the next, K to the previous"
	NeedScalp    engine.Need = "No scalp EEG was recorded beside the intracranial channels"
)
