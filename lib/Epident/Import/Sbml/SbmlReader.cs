using System.Xml.Linq;
using Epident.Models;
using static Epident.Import.XmlFile;

namespace Epident.Import;

/// <summary>Reads the core of SBML levels 2 and 3, and refuses by name whatever has no translation.</summary>
internal sealed class SbmlReader
{
    private readonly XmlFile file;
    private readonly XElement model;
    private readonly Network network;
    private readonly MathMl math;
    private readonly HashSet<string> ids;

    // For each species that reactions can change, the factor from their units to its own.
    private readonly Dictionary<string, Expr> conversions = [];

    private SbmlReader(string path)
    {
        file = new XmlFile(path);
        RequireCore();
        model = Child(file.Root, "model") ?? throw file.Error(file.Root, "there is no model in this file.");
        network = new Network(path);
        ids = [.. model.Descendants().Select(element => (string?)element.Attribute("id")).OfType<string>()];
        var functions = List(model, "listOfFunctionDefinitions").DistinctBy(Id).ToDictionary(Id);
        math = new MathMl(file, Graph, functions);
    }

    private ExpressionGraph Graph => network.Graph;

    public static Network Read(string path) => new SbmlReader(path).Read();

    private Network Read()
    {
        foreach (var compartment in List(model, "listOfCompartments"))
            Add(compartment, new(Id(compartment), EntityKind.Compartment) { Initial = Value(compartment, "size") });
        foreach (var parameter in List(model, "listOfParameters"))
            Add(parameter, new(Id(parameter), EntityKind.Parameter) { Initial = Value(parameter, "value") });
        foreach (var species in List(model, "listOfSpecies"))
            AddSpecies(species);
        foreach (var reaction in List(model, "listOfReactions"))
            AddReaction(reaction);
        foreach (var assignment in List(model, "listOfInitialAssignments"))
            Named(assignment, "symbol").Initial = math.Of(assignment);
        foreach (var rule in List(model, "listOfRules"))
            AddRule(rule);
        foreach (var happening in List(model, "listOfEvents"))
            AddEvent(happening);
        if (List(model, "listOfConstraints").FirstOrDefault() is { } constraint)
            throw file.Error(
                constraint,
                "constraints are not supported. They change no solution, so they can be removed."
            );
        RequireDefined();
        return network;
    }

    private void RequireCore()
    {
        var root = file.Root;
        if (root.Name.LocalName != "sbml")
            throw file.Error(root, $"this is not SBML: it begins with '{root.Name.LocalName}'.");
        if (file.Text(root, "level") is not ("2" or "3") and var level)
            throw file.Error(root, $"SBML level {level} is not supported. Convert the model to level 2 or 3.");
        foreach (var required in root.Attributes().Where(attribute => attribute.Name.LocalName == "required"))
        {
            if (required.Value.Trim() is "true" or "1")
                throw file.Error(
                    root,
                    $"the SBML package '{root.GetPrefixOfNamespace(required.Name.Namespace)}' is not supported. Only the core is."
                );
        }
    }

    private void RequireDefined()
    {
        var formulas = network
            .Entities.Values.SelectMany(entity => new[] { entity.Initial, entity.Rule, entity.Rate })
            .Concat(network.Reactions.SelectMany(reaction => reaction.Changes.Values))
            .Concat(network.Events.SelectMany(happening => happening.Assignments.Values.Append(happening.Trigger)));
        var names = Traversal.Names(formulas.OfType<Expr>());
        if (names.FirstOrDefault(name => name != Functions.Time && !network.Entities.ContainsKey(name)) is { } stray)
            throw network.Error(
                $"a formula uses '{stray}', which the model does not define. {Spelling.Hint(stray, network.Entities.Keys)}"
            );
    }

    private string Id(XElement element) => file.Text(element, "id");

    private Expr? Value(XElement element, string attribute) =>
        (string?)element.Attribute(attribute) is { } text
        && file.Number(element, text) is var value
        && !double.IsNaN(value)
            ? Functions.Number(Graph, value)
            : null;

    private Entity Named(XElement element, string attribute)
    {
        string id = file.Text(element, attribute);
        return network.Entities.GetValueOrDefault(id)
            ?? throw file.Error(
                element,
                $"the model does not define '{id}'. {Spelling.Hint(id, network.Entities.Keys)}"
            );
    }

    private Expr Add(XElement element, Entity entity) =>
        network.Entities.TryAdd(entity.Id, entity)
            ? Graph.Symbol(entity.Id)
            : throw file.Error(element, $"the id '{entity.Id}' is used twice.");

    private void AddSpecies(XElement species)
    {
        string compartment = Named(species, "compartment").Id;
        var size = Graph.Symbol(compartment);
        bool isPoint = List(model, "listOfCompartments")
            .Any(other => Id(other) == compartment && Value(other, "spatialDimensions") is { IsZero: true });
        bool isAmount = isPoint || Flag(species, "hasOnlySubstanceUnits") == true;
        var initial = (Value(species, "initialAmount"), Value(species, "initialConcentration")) switch
        {
            ({ } amount, _) => isAmount ? amount : amount / size,
            (_, { } concentration) => isAmount ? concentration * size : concentration,
            _ => null,
        };
        Add(
            species,
            new(Id(species), EntityKind.Species) { Initial = initial, Volume = isAmount ? null : compartment }
        );
        if (Flag(species, "boundaryCondition") == true || Flag(species, "constant") == true)
            return;
        string? factor = (string?)species.Attribute("conversionFactor") ?? (string?)model.Attribute("conversionFactor");
        conversions[Id(species)] = factor is null ? Graph.One : Graph.Symbol(factor);
    }

    private void AddReaction(XElement reaction)
    {
        string id = Id(reaction);
        if (Flag(reaction, "fast") == true)
            throw file.Error(reaction, $"'{id}' is a fast reaction. Those are not supported.");
        var law = Child(reaction, "kineticLaw")
            ?? throw file.Error(reaction, $"the reaction '{id}' has no kinetic law.");
        var locals = new Dictionary<string, Expr>();
        foreach (var local in List(law, "listOfParameters").Concat(List(law, "listOfLocalParameters")))
        {
            string name = $"{id}_{Id(local)}";
            while (!ids.Add(name))
                name += "_";
            locals[Id(local)] = Add(local, new(name, EntityKind.Parameter) { Initial = Value(local, "value") });
        }

        Add(reaction, new(id, EntityKind.Reaction) { Rule = Graph.Replace(math.Of(law), locals.GetValueOrDefault) });
        var changes = new OrderedDictionary<string, Expr>();
        foreach (var (list, sign) in new[] { ("listOfReactants", -1), ("listOfProducts", 1) })
        {
            foreach (var reference in List(reaction, list))
            {
                string species = Named(reference, "species").Id;
                var count = Stoichiometry(reference);
                if (conversions.TryGetValue(species, out var factor))
                    changes[species] = changes.GetValueOrDefault(species, Graph.Zero) + (sign * count * factor);
            }
        }

        network.Reactions.Add(new(id, changes.Where(change => !change.Value.IsZero).ToDictionary()));
    }

    private Expr Stoichiometry(XElement reference)
    {
        if (Child(reference, "stoichiometryMath") is { } formula)
            return math.Of(formula);
        var count = Value(reference, "stoichiometry") ?? Graph.One;

        // In level 3 a rule or a formula may know it by its id.
        return reference.Attribute("id") is not null && file.Text(file.Root, "level") == "3"
            ? Add(reference, new(Id(reference), EntityKind.Stoichiometry) { Initial = count })
            : count;
    }

    private void AddRule(XElement rule)
    {
        if (rule.Name.LocalName is not ("assignmentRule" or "rateRule"))
            throw file.Error(
                rule,
                $"algebraic rules ({rule.Name.LocalName}) are not supported. Solve it for one variable, as an assignment rule."
            );
        var target = Named(rule, "variable");
        if (
            (target.Rule ?? target.Rate) is not null
            || network.Reactions.Exists(reaction => reaction.Changes.ContainsKey(target.Id))
        )
            throw file.Error(rule, $"'{target.Id}' is already set by another rule or by a reaction.");
        if (rule.Name.LocalName == "rateRule")
            target.Rate = math.Of(rule);
        else
            target.Rule = math.Of(rule);
    }

    private void AddEvent(XElement happening)
    {
        string name = (string?)happening.Attribute("id") is { } id ? $"the event '{id}'" : "this event";
        if (Child(happening, "delay") is { } delay && !math.Of(delay).IsZero)
            throw file.Error(happening, $"{name} has a delay. Delays are not supported.");
        var trigger = Child(happening, "trigger") ?? throw file.Error(happening, $"{name} has no trigger.");
        var assignments = new Dictionary<string, Expr>();
        foreach (var assignment in List(happening, "listOfEventAssignments"))
        {
            var target = Named(assignment, "variable");
            if (target.Rule is not null || !assignments.TryAdd(target.Id, math.Of(assignment)))
                throw file.Error(assignment, $"'{target.Id}' is already set by a rule or by this event.");
        }

        bool mayStart = Flag(trigger, "initialValue") == false;
        network.Events.Add(new($"{file.Where(happening)}: {name}", math.Of(trigger), mayStart, assignments));
    }
}
