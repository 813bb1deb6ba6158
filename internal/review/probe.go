package review

type probeSlots struct{}
