package depth

import "ictus/internal/engine"

// What the comparison of depth and surface can wait for.
const (
	NeedDepthAndSurface engine.Need = "This needs depth contacts recorded together with subdural or scalp channels. If they were, correct the channels' types"
	NeedSurfaceICA      engine.Need = "Separate the surface into independent components, to find those that wax and wane with a depth contact"
	NeedSurfaceAgain    engine.Need = "The channels or bad stretches have changed since the surface was decomposed, or its file is missing: decompose it again"
	NeedDepthTraces     engine.Need = "This montage has no good depth channel: choose another"
	NeedSurfaceDipoles  engine.Need = "Only components have dipoles: compare the surface's components in place of its channels"
)
