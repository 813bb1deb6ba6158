package report

// The works that the methods cite.
const (
	bell    = "Bell AJ, Sejnowski TJ (1995). An information-maximization approach to blind separation and blind deconvolution. Neural Comput 7:1129–59."
	fahimi  = "Fahimi Hnazaee M, Wittevrongel B, Khachatryan E, et al. (2020). Localization of deep brain activity with scalp and subdural EEG. doi:10.1016/j.neuroimage.2020.117344"
	himberg = "Himberg J, Hyvärinen A, Esposito F (2004). Validating the independent components of neuroimaging time series via clustering and visualization. NeuroImage 22:1214–22."
	holmes  = "Holmes CJ, Hoge R, Collins L, et al. (1998). Enhancement of MR images using registration for signal averaging. J Comput Assist Tomogr 22:324–33."
	janca   = "Janca R, Jezdik P, Cmejla R, et al. (2015). Detection of interictal epileptiform discharges using signal envelope distribution modelling: " +
		"application to epileptic and non-epileptic intracranial recordings. Brain Topogr 28:172–83."
	medina = "Medina Villalon S, Makhalova J, López-Madrona VJ, et al. (2024). Combining independent component analysis and source localization " +
		"for improving spatial sampling of stereoelectroencephalography in epilepsy. hal-04793384."
	mosher    = "Mosher JC, Lewis PS, Leahy RM (1992). Multiple dipole modeling and localization from spatio-temporal MEG data. IEEE Trans Biomed Eng 39:541–57."
	pascual   = "Pascual-Marqui RD (2002). Standardized low-resolution brain electromagnetic tomography (sLORETA): technical details. Methods Find Exp Clin Pharmacol 24(Suppl D):5–12."
	ramantani = "Ramantani G (2018). Contribution of interictal and ictal epileptic sources to scalp EEG. Thesis, Université de Lorraine. tel-01792027."
	roehri    = "Roehri N, et al. (2016). Time-frequency strategies for increasing high-frequency oscillation detectability in intracerebral EEG. IEEE Trans Biomed Eng 63:2595–606."
	tzourio   = "Tzourio-Mazoyer N, Landeau B, Papathanassiou D, et al. (2002). Automated anatomical labeling of activations in SPM " +
		"using a macroscopic anatomical parcellation of the MNI MRI single-subject brain. NeuroImage 15:273–89."
	wendling = "Wendling F, Bartolomei F, Bellanger JJ, Chauvel P (2001). Interpretation of interdependencies in epileptic signals " +
		"using a macroscopic physiological model of the EEG. Clin Neurophysiol 112:1201–18."
	worsley = "Worsley KJ, Marrett S, Neelin P, et al. (1996). A unified statistical approach for determining significant signals in images of cerebral activation. Hum Brain Mapp 4:58–73."
)
