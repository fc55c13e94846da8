using System.Reflection;
using System.Runtime.CompilerServices;
using LsvStream.Domain.Models;
using LsvStream.Quant.FokkerPlanck;
using LsvStream.Quant.Heston;
using LsvStream.Quant.Leverage;
using LsvStream.Quant.LocalVol;
using LsvStream.Quant.Numerics;
using LsvStream.Quant.Particles;
using LsvStream.Quant.Particles.Twin;
using LsvStream.Quant.ShortRates;
using LsvStream.Quant.Simulation;

namespace LsvStream.Host.Commands.Calibration;

/// <summary>Compiles on another core what a calibration will need, while this one reads the files.</summary>
/// <remarks>A single calibration spends most of its time in the JIT.</remarks>
internal static class HeadStart
{
    private const BindingFlags Declared = BindingFlags.DeclaredOnly | BindingFlags.Instance | BindingFlags.Static
        | BindingFlags.Public | BindingFlags.NonPublic;

    /// <summary>A type from each folder of kernels, in the order in which they are needed.</summary>
    private static readonly Type[] Folders =
    [
        typeof(CirFit), typeof(Spline), typeof(HestonFit), typeof(LocalVolFit), typeof(AdiDensity),
        typeof(TwoFactorCalibration), typeof(SdeStep), typeof(TwinDensity), typeof(ParticleCalibration),
    ];

    public static void Begin()
    {
        if (Environment.ProcessorCount == 1)
            return;
        _ = Task.Run(() =>
        {
            CompileKernels();
            ModelJson.Prepare();
        });
    }

    /// <summary>Kernels are fully optimised at their first call, which is slow, and are never precompiled.</summary>
    private static void CompileKernels()
    {
        var types = Folders[0].Assembly.GetTypes();
        foreach (var folder in Folders)
        {
            foreach (var type in types)
            {
                if (type.Namespace == folder.Namespace)
                    CompileKernelsOf(type);
            }
        }
    }

    private static void CompileKernelsOf(Type type)
    {
        foreach (var member in type.GetMembers(Declared))
        {
            if (member is MethodBase { ContainsGenericParameters: false } method
                && method.MethodImplementationFlags.HasFlag(MethodImplAttributes.AggressiveOptimization))
                RuntimeHelpers.PrepareMethod(method.MethodHandle);
        }
    }
}
