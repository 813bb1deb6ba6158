"""Writes this folder's images with nibabel, as an independent check of the reader."""
import nibabel as nb
import numpy as np

# Mirrored, oblique and anisotropic. Voxel (i, j, k) holds i + 2j + 6k.
AFFINE = np.array([[0, 1.8, -3.2, 10], [-2, 0, 0, -20], [0, -2.4, -2.4, 30], [0, 0, 0, 1]])
RAMP = np.arange(24).reshape((2, 3, 4), order="F")


def save(name, kind, order, dtype, form, unit="mm", data=RAMP, scaling=None):
    header = kind.header_class(endianness=order)
    header.set_data_dtype(dtype)
    image = kind(data.astype(dtype), None, header)
    affine = np.diag([{"mm": 1, "meter": 1e-3, "micron": 1e3}[unit]] * 3 + [1]) @ AFFINE
    image.header.set_xyzt_units(unit, "sec")
    image.header.set_qform(affine if form == "q" else np.eye(4), 1)
    image.header.set_sform(affine if form == "s" else np.eye(4), int(form == "s"))
    image.header.extensions.append(nb.nifti1.Nifti1Extension("comment", b"an extension"))
    if scaling:
        image.header.set_slope_inter(*scaling)
    nb.save(image, name)


ONE, TWO = nb.Nifti1Image, nb.Nifti2Image
save("sform.nii", ONE, "<", "u1", "s")
save("qform-big-scaled.nii", ONE, ">", "i2", "q", data=2 * RAMP - 10, scaling=(0.5, 5))
save("series-metres.nii.gz", ONE, "<", "f4", "q", "meter", np.stack([RAMP, -RAMP], -1))
save("v2-big-microns.nii.gz", TWO, ">", "f8", "s", "micron")
save("v2-qform.nii.gz", TWO, "<", "u2", "q", data=RAMP + 40000, scaling=(1, -40000))
for dtype in "i1", "i4", "i8":
    save(dtype + ".nii.gz", ONE, ">", dtype, "s", data=RAMP - 12, scaling=(1, 12))
for dtype in "u4", "u8":
    save(dtype + ".nii.gz", ONE, "<", dtype, "s", data=RAMP + 2**31, scaling=(1, -(2**31)))
