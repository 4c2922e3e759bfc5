#pragma once

#include <pbnobs/error.hpp>
#include <pbnobs/generate.hpp>
#include <pbnobs/io.hpp>
#include <pbnobs/network.hpp>
#include <pbnobs/question.hpp>
#include <pbnobs/solve.hpp>
#include <pbnobs/witness.hpp>
