using LsvStream.Studies.Status;

namespace LsvStream.Studies.Paper;

/// <summary>The studies, in the order that they run.</summary>
internal enum StudyKind
{
    Density,
    LocalVol,
    Solvers,
    Exotics,
    Reduction,
    Convergence,
    Stress,
    Status,
}

internal static class StudyKinds
{
    /// <summary>Runs a study on the stand-in for the paper's market, or for its stress scenario.</summary>
    public static StudyResult Run(
        this StudyKind kind, StudyMarket paper, StudyMarket stressed, IProgress<double> progress) =>
        kind switch
        {
            StudyKind.Density => DensityStudy.Run(progress),
            StudyKind.LocalVol => LocalVolStudy.Run(paper, progress),
            StudyKind.Solvers => SolverStudy.Run(paper, progress),
            StudyKind.Exotics => ExoticsStudy.Run(paper, progress),
            StudyKind.Reduction => VarianceReductionStudy.Run(paper, progress),
            StudyKind.Convergence => new ParticleCountStudy(paper, isStress: false).Run(progress),
            StudyKind.Stress => new ParticleCountStudy(stressed, isStress: true).Run(progress),
            StudyKind.Status => StatusStudy.Run(paper, stressed, progress),
        };
}
