namespace Epident.Tests.Structural;

/// <summary>A model, and the verdicts that a source gives it. Initial values are unknown unless the text says otherwise.</summary>
internal sealed record PublishedCase(
    string Source,
    string Text,
    string Global = "",
    string Local = "",
    string Unidentifiable = "",
    string AtLeastLocal = ""
)
{
    /// <summary>Whether the source's verdicts are those of a local test.</summary>
    public bool LocalOnly => Global.Length + Local.Length == 0 && AtLeastLocal.Length > 0;
}

internal static class PublishedModels
{
    // Where these list a generating set of identifiable functions, the verdicts here are those that follow from it.
    private const string Julia = "The tests of StructuralIdentifiability.jl";
    private const string Frost =
        "Frost, Identifiability analysis applied to ordinary differential equation models (epirecipes/sir-julia)";

    // The equations and verdicts of the remaining sources are at second hand, from Jang, Candan and Chowell, Evaluating large language
    // models for structural identifiability analysis of epidemic models (geunsoojang/llm-structural-identifiability-benchmark).
    // They take the verdicts of these two from the papers.
    private const string Dankwa =
        "Dankwa and others, Structural identifiability of compartmental models for infectious disease transmission is influenced by data type";
    private const string Bergstrom =
        "Bergstrom and others, Identifiability in epidemic models with prior immunity and under-reporting";

    // For these they computed the verdicts themselves, with StructuralIdentifiability.jl. The papers give the models.
    private const string Liyanage =
        "Liyanage, Saucedo, Tuncer and Chowell, A tutorial on structural identifiability of epidemic models using StructuralIdentifiability.jl";
    private const string Eisenberg =
        "Eisenberg and others, Identifiability and estimation of multiple transmission pathways in cholera and waterborne disease";
    private const string Giordano =
        "Giordano and others, Modelling the COVID-19 epidemic and implementation of population-wide interventions in Italy";
    private const string Massonis =
        "Massonis and others, Structural identifiability and observability of compartmental models of the COVID-19 pandemic";

    // Where a source has a generic known input, one that solves no linear equation with constant coefficients stands in.
    private const string Input = "let u = 1/(1 + t)\n";
    private const string Chain =
        Input + "x1 -> x2 : a1*x1\nx2 -> x1 : b1*x2\nx2 -> x3 : a2*x2\nx3 -> x2 : b2*x3\nobserve x1\n";
    private const string Slir = "let N = S + L + I + R\nS -> L : beta*S*I/N\nL -> I : alpha*L\nI -> R : gamma*I\n";
    private const string SeirDeaths =
        "S -> E : beta*S*I/(S + E + I + R)\nE -> I : k*E\nI -> R : gamma*I\nI -> D : delta*I\nobserve cases = k*E\n";
    private const string Asymptomatic =
        "E -> I : k*rho*E\nE -> A : k*(1 - rho)*E\nI -> R : gamma*I\nA -> R : gamma*A\nobserve cases = k*rho*E\n";

    public static Dictionary<string, PublishedCase> All { get; } =
        new()
        {
            ["two compartments"] = new(
                Julia,
                "x0 -> : a01*x0\nx0 -> x1 : a21*x0\nx1 -> x0 : a12*x1\nobserve x0",
                Global: "a01*a12, a01 + a12 + a21",
                Unidentifiable: "a01, a21, a12"
            ),
            ["two compartments, both leaking"] = new(
                Julia,
                Input + "-> x1 : u\nx1 -> : k1*x1\nx1 -> x2 : k2*x1\nx2 -> x1 : k3*x2\nx2 -> : k4*x2\nobserve x1",
                Global: "k1 + k2, k3 + k4, k2*k3",
                Unidentifiable: "k1, k2, k3, k4"
            ),
            ["chain fed at the observed end"] = new(Julia, Chain + "-> x1 : u", Global: "a1, a2, b1, b2"),
            ["chain fed at the far end"] = new(
                Julia,
                Chain + "-> x3 : u",
                Global: "b1*b2, a1 + a2 + b1 + b2, a1*a2 + a1*b2",
                Unidentifiable: "a1, a2, b1, b2"
            ),
            ["one-way pair"] = new(
                Julia,
                "x1 -> : a1*x1\nx2 -> x1 : a21*x2\nx2 -> : a2*x2\nobserve x1",
                Local: "a1",
                Unidentifiable: "a2, a21"
            ),
            ["bilirubin"] = new(
                Julia,
                Input
                    + "-> x1 : u\nx1 -> : k01*x1\nx1 -> x2 : k21*x1\nx2 -> x1 : k12*x2\nx1 -> x3 : k31*x1\nx3 -> x1 : k13*x3\nx1 -> x4 : k41*x1\nx4 -> x1 : k14*x4\nobserve x1",
                Global: "k01, k12*k13*k14, k21*k31*k41, k12 + k13 + k14, k21 + k31 + k41",
                Local: "k12, k21"
            ),
            ["Michaelis-Menten elimination"] = new(
                Julia,
                "x' = k01*x - Vm*x/(km + x)\nobserve y = c*x",
                Global: "k01, km/Vm, Vm*c",
                Unidentifiable: "Vm, km, c"
            ),
            ["Goodwin oscillator"] = new(
                Julia,
                "x1' = 1/(c + x4) - b*x1\nx2' = alpha*x1 - beta*x2\nx3' = gamma*x2 - delta*x3\nx4' = sigma*x4*(gamma*x2 - delta*x3)/x3\nobserve x1",
                Global: "b, c, sigma, beta + delta, beta*delta",
                Local: "beta, delta",
                Unidentifiable: "alpha, gamma"
            ),
            ["SIR incidence"] = new(Frost, "S -> I : b*S*I\nI -> R : g*I\nobserve y = b*S*I", Global: "b, g, b/g"),
            ["SIR with contacts"] = new(
                Frost,
                "S -> I : b*c*S*I\nI -> R : g*I\nobserve y = b*c*S*I",
                Global: "b*c, g",
                Unidentifiable: "b, c"
            ),
            ["SIR, frequency-dependent"] = new(
                Frost,
                "let N = S + I + R\nS -> I : b*c*S*I/N\nI -> R : g*I\nobserve y = b*c*S*I/N",
                Global: "g",
                Unidentifiable: "b, c, b*c"
            ),
            // Reported and unreported cases are pooled here, and the reported ones at the start are known.
            ["SIR with under-reporting and prior immunity"] = new(
                Bergstrom,
                "known n\nknown gamma\nknown i0\nS -> I : beta*S*I/n\nI -> R : gamma*I\nS(0) = n*(1 - pi) - i0/p\nI(0) = i0/p\nobserve reported = p*beta*S*I/n",
                Unidentifiable: "beta, p, pi"
            ),
            ["SLIR prevalence"] = new(
                Dankwa,
                Slir + "observe y = I/N",
                Global: "beta",
                Local: "alpha, gamma",
                Unidentifiable: "S(0) + L(0) + I(0) + R(0)"
            ),
            ["SEIR incidence"] = new(
                Liyanage,
                "S -> E : beta*S*I/N\nE -> I : k*E\nI -> R : gamma*I\nobserve cases = k*E",
                Global: "k, gamma",
                Unidentifiable: "beta, N"
            ),
            ["SEIR with silent cases"] = new(
                Liyanage,
                Asymptomatic + "S -> E : beta*S*I/N",
                Global: "k, gamma",
                Unidentifiable: "beta, rho, N"
            ),
            ["SEIR with infectious silent cases"] = new(
                Liyanage,
                Asymptomatic + "S -> E : (betaA*A + betaI*I)*S/N",
                Global: "k, gamma",
                Unidentifiable: "betaI, betaA, rho, N"
            ),
            ["SEIR with deaths"] = new(Liyanage, SeirDeaths, Global: "k", Unidentifiable: "beta, gamma, delta"),
            ["SEIR with quarantine"] = new(
                Julia,
                "S -> E : beta*S*I\nE -> I : v*E\nI -> Q : psi*I\nI -> R : (1 - psi)*gamma*I\nQ -> R : gamma*Q\nobserve Q",
                Global: "gamma, beta/psi, gamma*psi - v - psi, gamma*psi - v*psi"
            ),
            ["SLIQR with relapse"] = new(
                Julia,
                Input
                    + "S -> L : b*I*S*Ninv\nS -> : u*S*Ninv\nL -> I : a*L\nI -> : e*g*I\nI -> Q : (1 - e)*g*I\nQ -> I : s*Q\nobserve y = I*Ninv",
                Global: "g + a, s, Ninv, b, e*s*g*a"
            ),
            ["seasonally forced SIRS"] = new(
                Julia,
                "-> s : mu\ns -> i : b0*(1 + b1*x1)*i*s\ni -> r : nu*i\nr -> s : g*r\ns -> : mu*s\ni -> : mu*i\nr -> : mu*r\nx1' = -M*x2\nx2' = M*x1\nobserve i\nobserve r",
                Global: "g, mu, b0, nu, M^2",
                Local: "M",
                Unidentifiable: "b1"
            ),
            ["waterborne SIWR"] = new(
                Eisenberg,
                "-> s : mu\ns -> i : (betaW*w + betaI*i)*s\ni -> r : gamma*i\ns -> : mu*s\ni -> : mu*i\nr -> : mu*r\nw' = xi*(i - w)\nobserve y = k*i",
                Global: "betaI, betaW, gamma, k, mu, xi"
            ),
            ["vector-borne, cumulative cases"] = new(
                Liyanage,
                "-> Sv : lambda\nSv -> Iv : beta*Sv*I/N\nSv -> : mu*Sv\nIv -> : mu*Iv\nS -> I : betaV*Iv*S/N\nI -> R : gamma*I\nobserve y = c - S",
                Global: "gamma, mu, c",
                Unidentifiable: "beta, betaV, lambda, N"
            ),
            ["vector-borne with latency, host prevalence"] = new(
                Dankwa,
                """
                let Nh = Sh + Lh + Ih + Rh
                Sh' = muH*Nh - betaVH*Sh*Iv/Nh - muH*Sh
                Lh' = betaVH*Sh*Iv/Nh - (alphaH + muH)*Lh
                Ih' = alphaH*Lh - (gammaH + muH)*Ih
                Rh' = gammaH*Ih - muH*Rh
                Sv' = muV*(Sv + Lv + Iv) - betaHV*Sv*Ih/Nh - muV*Sv
                Lv' = betaHV*Sv*Ih/Nh - (alphaV + muV)*Lv
                Iv' = alphaV*Lv - muV*Iv
                observe y = Ih/Nh
                """,
                AtLeastLocal: "alphaH, alphaV, betaHV, gammaH, muH, muV",
                Unidentifiable: "betaVH, Sh(0) + Lh(0) + Ih(0) + Rh(0), Sv(0) + Lv(0) + Iv(0)"
            ),
            // The verdicts are those of the paper's abstract.
            ["within-host HIV, viral load"] = new(
                "Wu, Zhu, Miao and Perelson, Parameter identifiability and estimation of HIV/AIDS dynamic models",
                "T' = lambda - rho*T - beta*T*V\nU' = beta*T*V - delta*U\nV' = N*delta*U - c*V\nobserve V",
                AtLeastLocal: "rho, beta, delta, c, N*lambda",
                Unidentifiable: "N, lambda"
            ),
            ["COVID-19 with lockdown and quarantine"] = new(
                Massonis,
                """
                known births
                -> S : births
                S -> L : eta*S
                L -> S : delta*L
                S -> E : beta*S*I
                E -> S : xi*E
                E -> I : epsilon*E
                E -> Q : theta2*E
                I -> Q : theta1*I
                S -> : gamma*S
                L -> : gamma*L
                E -> : gamma*E
                I -> : (gamma + alpha1)*I
                Q -> : (gamma + alpha2)*Q
                observe L
                observe Q
                """,
                Global: "gamma, beta, eta, delta, xi, epsilon, theta1, theta2, alpha1, alpha2"
            ),
            ["COVID-19 SIDARTHE"] = new(
                Giordano,
                """
                S -> I : S*(alpha*I + beta*D + gamma*A + delta*R)
                I -> D : epsilon*I
                I -> A : zeta*I
                I -> H : lambda*I
                D -> R : eta*D
                D -> H : rho*D
                A -> R : theta*A
                A -> T : mu*A
                A -> H : kappa*A
                R -> T : nu*R
                R -> H : xi*R
                T -> H : sigma*T
                T -> E : tau*T
                observe D
                observe R
                observe T
                observe E
                """,
                Global: "beta, delta, eta, nu, rho, sigma, tau, xi",
                Unidentifiable: "alpha, epsilon, gamma, kappa, lambda, mu, theta, zeta"
            ),
        };
}
