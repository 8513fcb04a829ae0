// Converts the parse tree of one section or fact into the AST.
#pragma once

#include "Frontend/AST.h"
#include "Frontend/TokenStream.h"

namespace hddl {

// All throw SyntaxError for what the grammar lets through, such as a field given twice.
void addSection(hddl_grammar::HDDLParser::SectionContext &section, ast::Definition &definition);
/// Runs the rule for `field`, and converts its tree.
void parseEventField(hddl_grammar::HDDLParser &parser, ast::EventField field, ast::Event &event);
void addOnly(hddl_grammar::HDDLParser::OnlyContext &only, ast::Facts &facts);
void addFact(hddl_grammar::HDDLParser::FactContext &fact, ast::Facts &facts);

} // namespace hddl
