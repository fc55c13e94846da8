namespace LsvStream.Quant.PaperMethod;

/// <summary>Sums over particles of the kernel weight w, of wV, and of (wV)².</summary>
internal readonly record struct KernelSums(double Weight, double Moment, double Square)
{
    /// <summary>The kernel estimate of E[V | S].</summary>
    public double Mean => Moment / Weight;

    public static KernelSums operator +(KernelSums a, KernelSums b) =>
        new(a.Weight + b.Weight, a.Moment + b.Moment, a.Square + b.Square);
}

/// <summary>Sums over particles of a quantity X, its controls Y and Z, and their products.</summary>
internal readonly record struct ControlSums(
    double X, double Y, double Z, double XX, double YY, double ZZ, double XY, double XZ, double YZ)
{
    public static ControlSums operator +(ControlSums a, ControlSums b) => new(
        a.X + b.X, a.Y + b.Y, a.Z + b.Z, a.XX + b.XX, a.YY + b.YY, a.ZZ + b.ZZ, a.XY + b.XY, a.XZ + b.XZ, a.YZ + b.YZ);
}

/// <summary>All that the estimators need from the particles at one strike.</summary>
/// <param name="Hybrid">The four-factor system's kernel sums, weighted by the discount factor.</param>
/// <param name="Twin">The two-factor system's.</param>
/// <param name="Cross">The sum of the products of the two systems' wV.</param>
/// <param name="Call">X₁, Y₁ and Z₁.</param>
/// <param name="Digital">X₂, Y₂ and Z₂.</param>
internal readonly record struct NodeSums(
    KernelSums Hybrid, KernelSums Twin, double Cross, ControlSums Call, ControlSums Digital)
{
    public static NodeSums operator +(NodeSums a, NodeSums b) =>
        new(a.Hybrid + b.Hybrid, a.Twin + b.Twin, a.Cross + b.Cross, a.Call + b.Call, a.Digital + b.Digital);
}
