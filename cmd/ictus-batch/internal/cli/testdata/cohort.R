# Writes the simulated distances.tsv and types.tsv, and prints the numbers that
# cohort_test.go expects. Run it here with Rscript; it needs lmerTest.
suppressMessages(library(lmerTest))
set.seed(3)
d <- expand.grid(component = paste0("IC", 1:3), epoch = c(5, 10, 20), band = c("theta", "alpha", "beta"),
                 montage = c("bipolar", "laplacian"), modality = c("ecog", "scalp"), patient = paste0("P", 1:6))[6:1]
d <- d[runif(nrow(d)) < 0.12 + 0.05 * as.integer(d$patient), ]
near <- runif(nrow(d)) < 0.4
dipole <- as.integer(interaction(d$patient, d$modality, d$component))
d$correlating <- ifelse(near, "yes", "no")
d$distance <- round(85 - 25 * near - 15 * (d$modality == "ecog") + rnorm(6, 0, 8)[d$patient] + rnorm(3, 0, 4)[d$band] +
                    rnorm(36, 0, 6)[dipole] + rnorm(nrow(d), 0, 9), 1)
write.table(d, "distances.tsv", sep = "\t", quote = FALSE, row.names = FALSE)

fit <- function(rows, x, extra) {
  rows$x <- as.numeric(x)
  m <- suppressMessages(lmer(paste("distance ~ x + (1|patient) + (1|band) + (1|epoch) + (1|montage)", extra), rows,
                             control = lmerControl(optimizer = "bobyqa", optCtrl = list(rhoend = 1e-10))))
  k <- contest1D(m, c(0, 1), confint = TRUE)
  v <- as.data.frame(VarCorr(m))
  sd <- v$sdcor[match(c("Residual", "patient", "band", "epoch", "montage", "patient:modality:component"), v$grp)]
  cat(sum(x), sum(!x), signif(c(sum(fixef(m)), fixef(m)[1], k$Estimate, k$lower, k$upper, k$`Pr(>|t|)`, k$`t value`, k$df), 6), round(sd, 4), "\n")
}
for (extra in c("", "+ (1|patient:modality:component)")) {
  for (rows in split(d, d$modality)) fit(rows, rows$correlating == "yes", extra)
  fit(d[near, ], d$modality[near] == "ecog", extra)
}

seen <- rep(c(TRUE, FALSE), c(13, 9))
t <- data.frame(type = seq_along(seen), spike_to_background = round(exp(rnorm(22, 2 + 0.5 * seen, 0.4)), 3), area = rpois(22, 2 + 4 * seen),
                scalp = c(rep(c("visible", "detectable after averaging"), c(4, 9)), rep("neither", 9)))
write.table(t, "types.tsv", sep = "\t", quote = FALSE, row.names = FALSE)
for (v in t[c("area", "spike_to_background")]) {
  w <- suppressWarnings(wilcox.test(v[seen], v[!seen], conf.int = TRUE))
  cat(sum(seen), sum(!seen), signif(c(median(v[seen]), median(v[!seen]), w$estimate, w$conf.int, w$p.value, w$statistic), 6), "\n")
}
