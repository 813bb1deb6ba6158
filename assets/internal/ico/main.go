// Command ico writes the icon to standard output as a Windows icon file, in the
// sizes that Explorer and the taskbar ask for.
package main

import (
	"bytes"
	"encoding/binary"
	"image"
	"image/png"
	"log"
	"os"

	"golang.org/x/image/draw"

	"ictus/assets"
)

// entry describes one picture. A side of 256 is written as 0.
type entry struct {
	Width, Height, Colours, Reserved uint8
	Planes, Bits                     uint16
	Size, Offset                     uint32
}

func main() {
	icon, err := png.Decode(bytes.NewReader(assets.Icon()))
	check(err)
	sides := []int{16, 24, 32, 48, 64, 256}
	header, entries := [3]uint16{0, 1, uint16(len(sides))}, make([]entry, len(sides))
	var pictures bytes.Buffer
	for i, side := range sides {
		small, start := image.NewRGBA(image.Rect(0, 0, side, side)), pictures.Len()
		draw.CatmullRom.Scale(small, small.Rect, icon, icon.Bounds(), draw.Src, nil)
		check(png.Encode(&pictures, small))
		entries[i] = entry{
			Width: uint8(side), Height: uint8(side), Planes: 1, Bits: 32,
			Size: uint32(pictures.Len() - start), Offset: uint32(binary.Size(header) + binary.Size(entries) + start),
		}
	}
	check(binary.Write(os.Stdout, binary.LittleEndian, header))
	check(binary.Write(os.Stdout, binary.LittleEndian, entries))
	_, err = pictures.WriteTo(os.Stdout)
	check(err)
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
