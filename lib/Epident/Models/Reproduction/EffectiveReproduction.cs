namespace Epident.Models;

/// <summary>Rt: how many one case would infect if the rates and the states stayed as they are at time t.</summary>
internal static class EffectiveReproduction
{
    public static ModelDefinition AddTo(ModelDefinition model) => model with { Effective = new(() => Of(model)) };

    private static List<(string Name, Expr Value)> Of(ModelDefinition model)
    {
        var graph = new ExpressionGraph();
        try
        {
            var numbers = Outbreaks
                .Of(model)
                .ConvertAll(part => (Name: part.Name(Names.Rt), Value: Radius(part.Model, graph)));
            return
            [
                (Names.Rt, Outbreaks.Largest(numbers.Select(number => number.Value))),
                .. numbers.Where(number => number.Name != Names.Rt),
            ];
        }
        catch (NoR0Exception)
        {
            // Such a model has no R0 either, and has said why.
            return [];
        }
    }

    private static Expr Radius(ModelDefinition model, ExpressionGraph graph)
    {
        var facts = new Facts(model);
        var infection = new Infection(model, graph, facts, atStart: false);
        if (infection.NewInfections.Count == 0 || infection.UnlistedCarriers().Count > 0)
            throw new NoR0Exception("the infected states are not all listed.");

        var perCase = new PerCase(model.Infected, graph);
        var f = perCase.Of(infection.ByState(model.Infected, newInfections: true));
        var v = perCase.Of(infection.ByState(model.Infected, newInfections: false).ConvertAll(rate => -rate));
        return NextGeneration.Radius(f, v, facts).Radius;
    }
}
