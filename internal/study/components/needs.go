package components

import "ictus/internal/engine"

// What the results on components can wait for.
const (
	NeedComponents engine.Need = "Separate the recording into independent components, to choose the ictal ones and find their sources"
	NeedRecompute  engine.Need = "The channels or the bad stretches have changed since these components were computed. Compute them again, and the ticks will follow"
	NeedStored     engine.Need = "The components' file is missing from the case's data folder, or is damaged: compute them again"
	NeedTicks      engine.Need = "Tick the ictal components on their cards"
	NeedTwoTicks   engine.Need = "Tick two components or more to see which one leads"
	NeedChannels   engine.Need = "Select two good channels or more on the traces, with Ctrl or Shift and a click, then choose them for the graph"
)
