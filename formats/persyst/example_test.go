package persyst_test

import (
	"fmt"

	"ictus/formats/persyst"
)

func ExampleOpen() {
	recording, err := persyst.Open("seizure.lay")
	if err != nil {
		fmt.Println(err)
		return
	}
	defer recording.Close()
	fmt.Println(recording.Header().Duration())
	// Output: the file does not exist: check its name, and that its drive is connected
}
