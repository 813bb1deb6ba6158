package imaging

import "ictus/internal/engine"

// What the views of the anatomy can wait for.
const (
	NeedContacts           engine.Need = "Load the contacts' positions to see them in the brain"
	NeedMRI                engine.Need = "This anatomy has no MRI to slice: open one with it"
	NeedCortex             engine.Need = "This anatomy has no cortex: open a FreeSurfer folder, surfaces, or a T1 without the skull"
	NeedCheck              engine.Need = "Check the scan's alignment in all three planes: its skull should wrap the brain"
	NeedSecondImplantation engine.Need = "Load a second implantation to show it beside this one"
	NeedSkin               engine.Need = "The head's surfaces have no outer_skin.surf to draw on"
)
