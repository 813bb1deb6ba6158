package review

type depthSlots struct{}

func depthTables() []TableKind { return nil }
