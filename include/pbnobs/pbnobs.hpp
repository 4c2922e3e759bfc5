#pragma once

#include <pbnobs/algebra.hpp>
#include <pbnobs/drawing.hpp>
#include <pbnobs/error.hpp>
#include <pbnobs/evidence.hpp>
#include <pbnobs/generate.hpp>
#include <pbnobs/io.hpp>
#include <pbnobs/lists.hpp>
#include <pbnobs/names.hpp>
#include <pbnobs/network.hpp>
#include <pbnobs/observer.hpp>
#include <pbnobs/paper.hpp>
#include <pbnobs/question.hpp>
#include <pbnobs/report.hpp>
#include <pbnobs/solve.hpp>
#include <pbnobs/variants.hpp>
#include <pbnobs/witness.hpp>
