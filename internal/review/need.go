package review

import "ictus/internal/engine"

// NeedVideo is the error of the video while none is loaded.
const NeedVideo engine.Need = "Load the patient's video to see it in step with the traces"
