package ui

import "ictus/ui/internal/host"

// askLabel asks what the case is called on screen and in exports.
func (w *window) askLabel(title string) {
	st := w.State()
	label, fileNames := st.Label, []bool{st.FileNames}
	form := w.NewForm()
	form.Text("Label", &label)
	form.Ticks("", []string{"Exports may also name the recordings' files"}, fileNames)
	form.Note("The label stands in the window's title, on every figure and in the names of exported files. " +
		"Use a code by which you know the patient, and not their name.")
	if st.LabelIsFileName() {
		form.Below(host.Caution("This label is the recording's file name, which may hold the patient's."))
	}
	form.Show(title, "OK", func() error { return w.Session.SetLabel(label, fileNames[0]) })
}
