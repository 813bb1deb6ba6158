package ui

func (w *window) exportReport() {}
