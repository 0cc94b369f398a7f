# Builds libjnitandem, the binding to MKL's PARDISO. native/pom.xml runs this and supplies the variables below.
cmake_minimum_required(VERSION 3.18)
project(jnitandem LANGUAGES CXX)

foreach(variable JDK JAVACPP_JAR MKL_JAR PLATFORM CLASSES)
  if(NOT ${variable})
    message(FATAL_ERROR "Set ${variable}, as native/pom.xml does")
  endif()
endforeach()

set(mkl_folder org/bytedeco/mkl/${PLATFORM})
set(mkl ${CMAKE_BINARY_DIR}/${mkl_folder})
if(NOT EXISTS ${mkl}/libiomp5.so)
  file(ARCHIVE_EXTRACT INPUT ${MKL_JAR} DESTINATION ${CMAKE_BINARY_DIR}
       PATTERNS ${mkl_folder}/include/*.h ${mkl_folder}/libmkl_rt.so.2 ${mkl_folder}/libiomp5.so)
endif()

set(glue ${CMAKE_BINARY_DIR}/jnitandem.cpp ${CMAKE_BINARY_DIR}/jnijavacpp.cpp)
add_custom_command(
  OUTPUT ${glue}
  COMMAND ${JDK}/bin/java -XX:TieredStopAtLevel=1 -jar ${JAVACPP_JAR}
          -classpath ${CLASSES} -nocompile -d ${CMAKE_BINARY_DIR} org.tandemopt.natives.Mkl 2>&1
  DEPENDS ${CLASSES}/org/tandemopt/natives/Mkl.class
  VERBATIM)

add_library(jnitandem SHARED ${CMAKE_BINARY_DIR}/jnitandem.cpp)
string(TOLOWER ${CMAKE_SYSTEM_NAME} system)
target_include_directories(jnitandem PRIVATE
  ../native/src/main/cpp ${mkl}/include ${JDK}/include ${JDK}/include/${system})
target_compile_options(jnitandem PRIVATE -O1 -ffunction-sections -fdata-sections)
target_link_options(jnitandem PRIVATE
  -s LINKER:--gc-sections LINKER:--version-script=${CMAKE_SOURCE_DIR}/exports.map)
# MKL must find the OpenMP runtime that it ships with already loaded, or it may load the system's as well and abort.
target_link_directories(jnitandem PRIVATE ${mkl})
target_link_libraries(jnitandem PRIVATE
  -Wl,--no-as-needed -l:libiomp5.so -l:libmkl_rt.so.2 -Wl,--as-needed)
set_target_properties(jnitandem PROPERTIES
  BUILD_WITH_INSTALL_RPATH ON
  INSTALL_RPATH "$ORIGIN"
  NO_SONAME ON
  LIBRARY_OUTPUT_DIRECTORY ${CLASSES}/org/tandemopt/natives/${PLATFORM})
