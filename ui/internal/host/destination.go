package host

// Name is the name as it stands in its field.
func (d *Destination) Name() string { return d.name.Text }
