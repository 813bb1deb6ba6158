package ui

import (
	"errors"

	"ictus/formats/nifti"
	"ictus/internal/casefile"
	"ictus/internal/engine"
	"ictus/internal/review"
	"ictus/internal/signals"
	componentsstudy "ictus/internal/study/components"
	"ictus/internal/study/imaging"
	"ictus/internal/study/interictal"
	"ictus/internal/study/onset"
	"ictus/ui/internal/anatomy"
	"ictus/ui/internal/components"
	"ictus/ui/internal/depth"
	"ictus/ui/internal/host"
	"ictus/ui/internal/sidebar"
	"ictus/ui/internal/simulator"
	"ictus/ui/internal/spikes"
	"ictus/ui/internal/traces"
	"ictus/ui/internal/video"
)

func is[E error](err error) bool {
	_, ok := errors.AsType[E](err)
	return ok
}

// ActionFor implements host.Frame.
func (w *window) ActionFor(err error) (string, func()) {
	h := w.Host
	if missing, ok := errors.AsType[*review.MissingError](err); ok {
		return "Locate it…", func() { sidebar.Locate(h, missing.Recording) }
	}
	if conflict, ok := errors.AsType[*nifti.ConflictError](err); ok {
		return "Say which is right…", func() { anatomy.AskOrientation(h, conflict, h.Session.Retry) }
	}
	for _, actionFor := range []func(*host.Host, error) (string, func()){depth.ActionFor, simulator.ActionFor} {
		if label, action := actionFor(h, err); action != nil {
			return label, action
		}
	}
	switch need, _ := errors.AsType[engine.Need](err); {
	case need == onset.NeedOnset:
		return "Mark onset", func() { w.startMark(casefile.Onset) }
	case need == onset.NeedBaseline:
		return "Mark baseline", func() { w.startMark(casefile.Baseline) }
	case need == imaging.NeedContacts:
		return "Load contacts…", func() { anatomy.AskContacts(h) }
	case need == onset.NeedIntracranial:
		return "Show the scalp's rhythm", func() { h.Show("rhythm", false) }
	case need == onset.NeedGroup:
		return "Show one seizure", func() { toggleGroup(h) }
	case need == imaging.NeedCheck:
		return "It is right", func() { h.Try(h.Session.JudgeScan(true)) }
	case need == imaging.NeedMRI, need == imaging.NeedCortex, is[*imaging.AnatomyError](err):
		return "Open anatomy…", func() { anatomy.AskFolder(h) }
	case is[*imaging.FrameError](err):
		return "Choose their frame…", func() { anatomy.CheckContacts(h) }
	case need == review.NeedVideo, is[*video.Error](err):
		return "Load a video…", func() { video.Ask(h) }
	case need == componentsstudy.NeedComponents:
		return "Compute ICA…", func() { components.Ask(h) }
	case need == componentsstudy.NeedRecompute, need == componentsstudy.NeedStored:
		return "Compute again", func() { components.Recompute(h) }
	case need == componentsstudy.NeedTicks, need == componentsstudy.NeedTwoTicks:
		return "Show the cards", func() {
			h.UpdateView(func(v *casefile.View) { v.Components.Order = casefile.ByScore })
			h.Show("cards", false)
		}
	case need == componentsstudy.NeedChannels:
		return "Use the selected channels", func() { components.GraphSelected(h) }
	case need == interictal.NeedSpikes, need == interictal.NeedRedetect, need == interictal.NeedTypes:
		return "Detect spikes…", func() { spikes.Ask(h) }
	case need == interictal.NeedBetweenSeizures:
		return "Count seizures too", func() { h.Try(h.Session.LeaveSeizuresOut(false)) }
	case need == interictal.NeedEvent:
		return "Go to the next", func() { spikes.First(h) }
	case need == interictal.NeedEvents:
		return "Show all spikes", func() { h.Session.SelectType(0, "") }
	case need == imaging.NeedSecondImplantation:
		return "Load it…", func() { anatomy.AskSecondImplantation(h) }
	case is[*review.DisplayError](err):
		return "Show the recording", func() { traces.ShowSignals(h, casefile.AsRecorded) }
	case is[*signals.ReadError](err):
		return "Try again", h.Session.Reconnect
	case errors.Is(err, engine.ErrCancelled):
		return "Compute it", h.Session.Retry
	}
	return "", nil
}
