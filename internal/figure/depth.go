package figure

func depthViews() []View { return nil }
